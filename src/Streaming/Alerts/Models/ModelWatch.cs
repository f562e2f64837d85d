using DependenceMonitor.Estimation;

namespace DependenceMonitor.Streaming;

/// <summary>Refits and tests a pair's copula each hop, and raises the model alerts.</summary>
internal sealed class ModelWatch(PairSettings settings, AlertWriter alerts)
{
    private readonly WindowFitter _fitter = new(settings.Selector);
    private readonly FamilyWatch _family = new(settings, alerts);
    private readonly FitWatch _fit = new(settings, alerts);

    // A detected change that is still inside the window.
    private (long Index, DateTimeOffset? Time)? _change;

    /// <summary>What the state depends on.</summary>
    public string Definition =>
        $"{string.Join(',', settings.Families.Select(family => family.Name))} {settings.Method.Name} "
            + $"{settings.Criterion.Name()}";

    /// <summary>
    /// A window that straddles a change is a mixture which no family describes, so model alerts wait until the change
    /// has left it. Further changes do not lengthen the wait: a restless pair is still judged once a window.
    /// </summary>
    public void NoteChange(Alert change) => _change ??= (change.ChangeIndex.GetValueOrDefault(), change.ChangeTime);

    /// <summary>
    /// Gives the snapshot its model and tests, and adds any model alerts to <paramref name="raised"/>.
    /// </summary>
    public Snapshot Refit(RankedSample sample, Snapshot snapshot, List<Alert> raised)
    {
        var change = _change;
        var straddles = change?.Index > snapshot.Index - snapshot.N + 1;
        _change = straddles ? change : null;

        var fits = _fitter.Refit(sample, _family.Held);
        if (fits.Count == 0)
        {
            return snapshot;
        }

        var model = _family.Choose(fits, sample, snapshot.Index, mayChange: !straddles);
        snapshot = snapshot with
        {
            Model = model.ToSummary(),
            Gof = [.. settings.Gof.Distinct().Select(test => Run(test, model, sample))],
        };
        Alert?[] verdicts = [_family.Judge(snapshot, model == fits[0]), straddles ? null : _fit.Judge(snapshot)];
        foreach (var alert in verdicts.OfType<Alert>())
        {
            raised.Add(change is var (index, time) ? alert with { ChangeIndex = index, ChangeTime = time } : alert);
        }

        return snapshot;
    }

    public void Write(BinaryWriter writer)
    {
        _fitter.Write(writer);
        _family.Write(writer);
        _fit.Write(writer);
        writer.WriteMark(_change);
    }

    public void Read(BinaryReader reader)
    {
        _fitter.Read(reader);
        _family.Read(reader);
        _fit.Read(reader);
        _change = reader.ReadMark();
    }

    private static TestSummary Run(GoodnessOfFit test, CopulaFit model, RankedSample sample) =>
        WindowTest.Run(test, model, sample) is { } result
            ? new TestSummary(test.Name, result.Statistic, result.PValue)
            : new TestSummary(test.Name, null, null);
}
