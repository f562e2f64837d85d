using static System.FormattableString;

namespace DependenceMonitor.Streaming;

/// <summary>Follows the goodness-of-fit verdict. It is lost at a very small p-value, and regained only at a large one.</summary>
internal sealed class FitWatch(PairSettings settings, AlertWriter alerts)
{
    private const double PlainlyFits = 0.1;

    private bool _rejected;

    // The last index at which the model did not plainly fit.
    private long _doubtedAt;

    // The last snapshot that plainly bore out the verdict.
    private Snapshot? _before;

    public Alert? Judge(Snapshot snapshot)
    {
        if (SnapshotStatistic.PValue.Value(snapshot) is not { } smallest || snapshot.Model is not { } model)
        {
            return null;
        }

        var tests = snapshot.Gof.Count;
        var fails = smallest <= ModelBudget.Level(settings) / tests;
        var fits = smallest >= PlainlyFits / tests;
        _doubtedAt = fits ? _doubtedAt : snapshot.Index;

        // A model that is slightly wrong passes now and then, so one large p-value restores nothing.
        if (!fails && (!fits || (_rejected && snapshot.Index - _doubtedAt <= settings.Window / 2)))
        {
            return null;
        }

        var (before, changed) = (_before, fails != _rejected);
        (_before, _rejected) = (snapshot, fails);
        if (!changed)
        {
            return null;
        }

        var (subject, evidence) = ($"The {model.Title()} model", smallest < 0.001 ? "p < 0.001" : Invariant($"p = {smallest:G2}"));
        var (kind, severity, summary) = fails
            ? (AlertKind.FitRejected, Severity.Warning, $"{subject} does not fit {alerts.Words.Pair} ({evidence}), so do not rely on its risk figures.")
            : (AlertKind.FitRestored, Severity.Info, $"{subject} now fits {alerts.Words.Pair} ({evidence}), so its risk figures can be used again.");
        return alerts.Between(before, snapshot, kind, severity, summary, SnapshotStatistic.PValue);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_rejected);
        writer.Write(_doubtedAt);
        writer.WriteSnapshot(_before);
    }

    public void Read(BinaryReader reader) =>
        (_rejected, _doubtedAt, _before) = (reader.ReadBoolean(), reader.ReadInt64(), reader.ReadSnapshot(alerts.Pair));
}
