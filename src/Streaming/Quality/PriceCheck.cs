using DependenceMonitor.Estimation;

namespace DependenceMonitor.Streaming;

/// <summary>Finds spikes, jumps and carried values in one series of prices, by the size of its usual move.</summary>
internal sealed class PriceCheck(int series, Transform transform, Action<Doubt> found)
{
    private const int FirstPrices = 20;

    // In usual moves. Markets do move this far, so a spike must also be undone at once, and a jump be a large factor.
    private const double Far = 15;
    private const double Undone = 0.8;

    // Just under that of a three-for-two split.
    private const double JumpFactor = 1.45;

    // A price whose usual move is a few ticks often ends where it was, without having been carried.
    private const double FreeTicks = 5;

    private const double Memory = 50;

    private List<Price>? _first = [];
    private double _last = double.NaN;
    private double _usual;
    private double _tick = double.PositiveInfinity;
    private long _unchanged;
    private Doubt? _far;

    public void Add(long place, double value, bool isWeekend)
    {
        if (transform == Transform.LogReturn && value <= 0)
        {
            return;
        }

        if (_first is null)
        {
            Judge(place, value, isWeekend);
            return;
        }

        _first.Add(new(place, value, isWeekend));
        if (_first.Count == FirstPrices)
        {
            JudgeFirst();
        }
    }

    public void Complete()
    {
        JudgeFirst();
        Settle(next: _last);
    }

    private double Move(double from, double to) =>
        Math.Abs(transform == Transform.LogReturn ? Math.Log(to / from) : to - from);

    // The first prices wait until there are enough to give a usual move that a spike among them does not sway.
    private void JudgeFirst()
    {
        if (_first is not { } first)
        {
            return;
        }

        var moves = new double[first.Count];
        for (var i = 1; i < first.Count; i++)
        {
            moves[i] = Move(first[i - 1].Value, first[i].Value);
            NarrowTick(first[i - 1].Value, first[i].Value);
        }

        moves = RadixSort.Of(Array.FindAll(moves, double.IsNormal)).Sorted;
        (_first, _usual) = (null, moves.Length > 0 ? moves[moves.Length / 2] : 0);
        first.ForEach(price => Judge(price.Place, price.Value, price.IsWeekend));
    }

    // Every step is a whole number of ticks, so what it leaves over is one too.
    private void NarrowTick(double from, double to)
    {
        var (step, noise) = (Math.Abs(to - from), 1e-7 * Math.Abs(to));
        var rest = step < _tick ? step : Math.Abs(step - (Math.Round(step / _tick) * _tick));
        _tick = rest > noise ? rest : _tick;
    }

    private void Judge(long place, double value, bool isWeekend)
    {
        var (before, move) = (_last, Move(_last, value));
        (_last, _unchanged) = (value, move == 0 ? _unchanged + 1 : 0);
        if (move == 0)
        {
            if (isWeekend || _usual > FreeTicks * Move(value, value + _tick))
            {
                found(new Doubt(DoubtKind.Carried, series, place, before, _unchanged));
            }
        }
        else if (!Settle(value) && double.IsFinite(move))
        {
            _far = _usual > 0 && move > Far * _usual ? new Doubt(DoubtKind.Jump, series, place, before, value) : null;
            _usual = _usual == 0 ? move : _usual + ((Math.Min(move, Far * _usual) - _usual) / Memory);
            NarrowTick(before, value);
        }
    }

    /// <summary>Judges a far move by the price after it, and says whether that price undid it.</summary>
    private bool Settle(double next)
    {
        if (_far is not { } far)
        {
            return false;
        }

        _far = null;
        var undone = Move(far.Before, next) < (1 - Undone) * Move(far.Before, far.Value);
        if (undone || far.Value / far.Before is >= JumpFactor or (> 0 and <= 1 / JumpFactor))
        {
            found(undone ? far with { Kind = DoubtKind.Spike } : far);
        }

        return undone;
    }

    private readonly record struct Price(long Place, double Value, bool IsWeekend);
}
