using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>An observation on its way to a pair, with the line of the file that it came from.</summary>
internal readonly record struct ReplayStep(ReplayedPair Pair, Observation Observation, long Line);

/// <summary>One pair of a replay.</summary>
internal sealed class ReplayedPair(string id, PairSettings settings)
{
    // Enough to tell levels from returns, and little enough to keep for each of many pairs.
    private const int Looked = 100;

    private List<Observation>? _first = settings.Transform == Transform.None ? [] : null;
    private string? _warning;

    public PairMonitor Monitor { get; } = new(id, settings);

    /// <summary>The warning to give if the pair's untransformed input looks like prices.</summary>
    public string? LevelsWarning => _first is null
        ? _warning
        : PriceLevels.Warning(id, [_first.Select(first => first.X), _first.Select(first => first.Y)]);

    public void Observe(in Observation observation, ICollection<PairEvent> events)
    {
        Monitor.Observe(observation, events);
        _first?.Add(observation);
        if (_first?.Count == Looked)
        {
            (_warning, _first) = (LevelsWarning, null);
        }
    }
}
