using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DependenceMonitor.Estimation;

/// <summary>
/// Eight exponentially weighted estimates of the log scale, one a vector lane, mixed by their predictive likelihood.
/// One speed cannot do: a fast average adds noise to steady data, and a slow one takes hundreds of values over a jump.
/// </summary>
/// <remarks>
/// Each step a little weight flows into every lane, carrying the mixture's estimate plus that lane's jump, so a lane
/// that has fallen behind starts afresh. Lanes move by the score of a Student likelihood, which bounds what one huge
/// value can do.
/// </remarks>
internal sealed class EwmaScale : IScaleModel
{
    private const float Degrees = 9;
    private const float Information = 2 * Degrees / (Degrees + 3);
    private const float LargestLogSize = 4;
    private const int WarmUp = 9;

    // The logarithm of the median magnitude of the Student distribution.
    private const double LogMedianSize = -0.35;

    // Lanes: steady; slow, medium and fast drift; a small and a large jump up; the same down.
    private static readonly Vector256<float> Inflow =
        Vector256.Create(0, 1e-4f, 2e-4f, 2e-4f, 1e-4f, 1e-3f, 1e-4f, 1e-3f);

    private static readonly Vector256<float> Settling = Vector256.CreateScalar(1e-3f);
    private static readonly Vector256<float> Jump = Vector256.Create(0, 0, 0, 0, 0.5f, 1.1f, -0.5f, -1.1f);

    private static readonly Vector256<float> FirstGain =
        Vector256.Create(0.04f, 0.04f, 0.09f, 0.16f, 0.12f, 0.2f, 0.12f, 0.2f);

    private static readonly Vector256<float> LeastGain =
        Vector256.Create(5e-4f, 0.035f, 0.09f, 0.16f, 0.04f, 0.04f, 0.04f, 0.04f);

    private readonly double[] _first = new double[WarmUp];
    private Vector256<float> _weights = Vector256.Create(0.97f, 0.01f, 0.01f, 0.01f, 0, 0, 0, 0);
    private Vector256<float> _offsets;
    private Vector256<float> _gains = Vector256.Create(2f / WarmUp);

    // Distances are raised to this power, learnt so that claims look no more dispersed than returns. Otherwise
    // every large claim would pass for a jump in volatility.
    private float _power = 0.7f;
    private int _count;

    // How many values in a row have been far above the scale, or if negative, far below.
    private int _strays;

    public double LogScale { get; private set; }

    public bool IsSteady => Steady > 0.8f;

    public bool IsMoving => Steady < 0.1f;

    public double Doubt { get; private set; }

    public double Unit => 1 / _power;

    private float Steady
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => _weights[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double logDistance)
    {
        _count = Math.Min(_count + 1, 1000);
        if (_count <= WarmUp)
        {
            _first[_count - 1] = logDistance;
            Array.Sort(_first, 0, _count);
            LogScale = _first[(_count - 1) / 2] - LogMedianSize;
            return;
        }

        // Bounded scores would take thousands of values over a change of units.
        var surprise = (float)(logDistance - LogScale);
        var side = Math.Abs(surprise * _power) > LargestLogSize ? Math.Sign(surprise) : 0;
        _strays = side * _strays > 0 ? _strays + side : side;
        if (Math.Abs(_strays) == WarmUp)
        {
            (LogScale, _strays) = (logDistance - LogMedianSize, 0);
            return;
        }

        var excess = Vector256.Create(surprise) - _offsets;
        var logSizes = Vector256.ClampNative(excess * _power, Vector256.Create(-8f), Vector256.Create(LargestLogSize));
        var sizes = Exp(logSizes);
        var kernel = Vector256.Create(Degrees) / (Vector256.Create(Degrees) + (sizes * sizes));
        var scores = ((Degrees + 1) * (Vector256<float>.One - kernel)) - Vector256<float>.One;

        // A gross error, or a jump under way, says nothing about the tails.
        if (side <= 0 && Doubt < 0.3)
        {
            LearnPower(scores);
        }

        // The density of a log distance is size × kernel^((ν + 1) / 2).
        var squared = kernel * kernel;
        var weights = _weights * sizes * squared * squared * kernel;
        weights /= Vector256.Sum(weights);
        var offsets = _offsets + (_gains * scores / (Information * _power));
        var gains = Vector256.MaxNative(_gains / (Vector256<float>.One + _gains), LeastGain);

        var shift = Vector256.Dot(weights, offsets);
        LogScale += shift;
        offsets -= Vector256.Create(shift);
        Doubt = _power * MathF.Sqrt((shift * shift) + Vector256.Dot(weights, offsets * offsets));

        // The likelihood fits heavy tails less well, so there a change of scale needs more evidence.
        var cube = Math.Min(1, _power * _power * _power);
        var inflow = (Settling + (Inflow * (cube * cube))) * (Vector256<float>.One - weights);
        _weights = weights + inflow;
        var fresh = inflow / _weights;
        var kept = Vector256<float>.One - fresh;
        _offsets = (kept * offsets) + (fresh * Jump / _power);
        _gains = (kept * gains) + (fresh * FirstGain);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteValues([_weights, _offsets, _gains]);
        writer.Write(_power);
        writer.WriteValues([_count, _strays]);
        writer.WriteValues<double>(_first);
        writer.WriteValues([LogScale, Doubt]);
    }

    public void Read(BinaryReader reader)
    {
        Span<Vector256<float>> lanes = stackalloc Vector256<float>[3];
        reader.ReadValues(lanes);
        (_weights, _offsets, _gains) = (lanes[0], lanes[1], lanes[2]);
        (_power, _count, _strays) = (reader.ReadSingle(), reader.ReadInt32(), reader.ReadInt32());
        reader.ReadValues<double>(_first);
        (LogScale, Doubt) = (reader.ReadDouble(), reader.ReadDouble());
    }

    // Good to 3e-7 for the sizes here. Vector256.Exp works in doubles, and took a quarter of the filter's time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Exp(Vector256<float> x)
    {
        var whole = Vector256.Round(x * 1.442695f);
        var r = x - (whole * 0.6931472f);
        var (square, one) = (r * r, Vector256<float>.One);
        var high = (r * (1f / 120)) + Vector256.Create(1f / 24) + (square * (1f / 720));
        var series = one + r + (square * ((r * (1f / 6)) + Vector256.Create(0.5f) + (square * high)));
        return (series.AsInt32() + (Vector256.ConvertToInt32Native(whole) << 23)).AsSingle();
    }

    // Steers the scores' fourth moment to a little under the likelihood's own, 15. It is large values that would pass
    // for jumps, and the second moment says too little about them.
    private void LearnPower(Vector256<float> scores)
    {
        var squares = scores * scores;
        var surplus = (Vector256.Dot(_weights, squares * squares) / 12) - 1;
        _power = Math.Clamp(_power * (1 - (0.2f * Math.Min(1, surplus / (_count + 10)))), 0.1f, 1.1f);
    }
}
