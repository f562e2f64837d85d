using static System.FormattableString;

namespace DependenceMonitor.Streaming;

/// <summary>
/// Follows the goodness-of-fit verdict. It is lost at a very small p-value, and regained only at a large one.
/// </summary>
internal sealed class FitWatch(PairSettings settings, AlertSource alerts)
{
    private const double PlainlyFits = 0.1;
    private const int MostUnweighed = 8;

    // The snapshots whose tests have not been read yet, oldest first.
    private readonly List<Snapshot> _unweighed = [];

    private bool _rejected;

    // The last index at which the tests did not speak against the verdict.
    private long _unopposedAt;

    // The last snapshot that plainly bore out the verdict.
    private Snapshot? _before;

    public bool IsRejected => _rejected;

    public Alert? Judge(Snapshot snapshot, bool isMixture)
    {
        // A snapshot that gives no verdict, like the time before the first, is no evidence against the old one.
        _unopposedAt = _unopposedAt == 0 ? snapshot.Index - settings.Hop : _unopposedAt;
        if (isMixture || snapshot.Model is not { } model)
        {
            _unopposedAt = snapshot.Index;
            return null;
        }

        // Tests that have been put off need not be run while the verdict could not change anyway.
        _unweighed.Add(snapshot);
        if (snapshot.Gof is not WindowTests || HasLasted(snapshot) || _unweighed.Count == MostUnweighed)
        {
            Weigh();
        }

        if (!HasLasted(snapshot))
        {
            return null;
        }

        var (before, fails, smallest) = (_before, !_rejected, SnapshotStatistic.PValue.Value(snapshot));
        (_before, _rejected, _unopposedAt) = (snapshot, fails, snapshot.Index);
        var (subject, pair) = ($"The {model.Title()} model", alerts.Subject);
        var evidence = smallest < 0.001 ? "p < 0.001" : Invariant($"p = {smallest:G2}");
        var (kind, severity) =
            fails ? (AlertKind.FitRejected, Severity.Warning) : (AlertKind.FitRestored, Severity.Info);
        var summary = fails
            ? $"{subject} does not fit {pair} ({evidence}), so do not rely on its risk figures."
            : $"{subject} now fits {pair} ({evidence}), so its risk figures can be used again.";
        return alerts.Between(before, snapshot, kind, severity, summary, SnapshotStatistic.PValue);
    }

    public void Write(BinaryWriter writer)
    {
        Weigh();
        writer.Write(_rejected);
        writer.Write(_unopposedAt);
        writer.WriteSnapshot(_before);
    }

    public void Read(VersionedReader reader) =>
        (_rejected, _unopposedAt, _before) =
            (reader.ReadBoolean(), reader.ReadInt64(), reader.ReadSnapshot(alerts.Pair));

    // A model that is slightly wrong fails now and then, and passes now and then. A new verdict must last.
    private bool HasLasted(Snapshot snapshot) => snapshot.Index - _unopposedAt > Math.Max(
        settings.Hop,
        _rejected ? settings.Window / 2 : Math.Max(settings.Window / 10, ModelBudget.Lead(settings) / 4));

    // The newest first, since one that bears out the verdict leaves those before it nothing to say.
    private void Weigh()
    {
        for (var i = _unweighed.Count - 1; i >= 0; i--)
        {
            var snapshot = _unweighed[i];
            var (smallest, tests) = (SnapshotStatistic.PValue.Value(snapshot), snapshot.Gof.Count);
            var (fails, fits) = (smallest <= ModelBudget.Level(settings) / tests, smallest >= PlainlyFits / tests);
            fails = fails && !ModelEffect.IsNear(snapshot.Model!, snapshot, settings);
            _unopposedAt = (_rejected ? fits : fails) ? _unopposedAt : Math.Max(_unopposedAt, snapshot.Index);
            if (_rejected ? fails : fits)
            {
                _before = snapshot;
                break;
            }
        }

        _unweighed.Clear();
    }
}
