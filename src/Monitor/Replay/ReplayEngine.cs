using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>
/// Runs observations through their pairs on all cores. Events come out in the order of the observations that caused
/// them, so the output is the same on any number of cores.
/// </summary>
internal static class ReplayEngine
{
    public const int BatchSize = 32_768;

    /// <summary>Gives each event with the line of the file that caused it.</summary>
    /// <param name="steps">The input. It is read one batch ahead of the work.</param>
    /// <param name="threads">How many pairs are worked on at once.</param>
    public static IEnumerable<(PairEvent Event, long Line)> Run(IEnumerable<ReplayStep> steps, int threads)
    {
        using var input = steps.GetEnumerator();
        var (reading, working) = (new Batch(threads), new Batch(threads));
        var work = Task.FromResult<List<(PairEvent, long)>>([]);
        for (var more = true; more;)
        {
            more = reading.Fill(input);
            var done = work.GetAwaiter().GetResult();
            (reading, working) = (working, reading);
            work = Task.Run(working.Work);
            foreach (var item in done)
            {
                yield return item;
            }
        }
    }

    private sealed class Batch(int threads)
    {
        private readonly List<ReplayStep> _steps = [];

        // Each step links to the next of its pair, so that a batch is reused without a list for every pair.
        private readonly int[] _next = new int[BatchSize];
        private readonly Dictionary<ReplayedPair, (int First, int Last)> _chains = [];

        public bool Fill(IEnumerator<ReplayStep> input)
        {
            _steps.Clear();
            _chains.Clear();
            while (_steps.Count < BatchSize && input.MoveNext())
            {
                var (step, place) = (input.Current, _steps.Count);
                _steps.Add(step);
                var (first, last) = _chains.GetValueOrDefault(step.Pair, (place, place));
                _chains[step.Pair] = (first, place);
                _next[last] = place;
                _next[place] = -1;
            }

            return _steps.Count > 0;
        }

        public List<(PairEvent, long)> Work()
        {
            var starts = _chains.Values.Select(chain => chain.First).ToArray();
            var found = new List<(int Place, PairEvent Event)>[starts.Length];
            var options = new ParallelOptions { MaxDegreeOfParallelism = threads };
            Parallel.For(0, starts.Length, options, pair => found[pair] = Follow(starts[pair]));
            var inOrder = found.SelectMany(events => events).OrderBy(item => item.Place);
            return [.. inOrder.Select(item => (item.Event, _steps[item.Place].Line))];
        }

        private List<(int, PairEvent)> Follow(int first)
        {
            List<(int, PairEvent)> found = [];
            List<PairEvent> events = [];
            for (var place = first; place >= 0; place = _next[place])
            {
                _steps[place].Pair.Observe(_steps[place].Observation, events);
                foreach (var item in events)
                {
                    found.Add((place, item));
                }

                events.Clear();
            }

            return found;
        }
    }
}
