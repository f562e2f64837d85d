using DependenceMonitor.Estimation;

namespace DependenceMonitor.Streaming;

/// <summary>Holds a pair's copula family until another is significantly better.</summary>
internal sealed class FamilyWatch(PairSettings settings, AlertWriter alerts)
{
    // The last snapshot at which the held family was the best by the criterion.
    private Snapshot? _leading;

    // The last index at which no family with fewer parameters was the best.
    private long _simplerSince;

    public (CopulaFamily Family, Rotation Rotation)? Held =>
        _leading?.Model is { } model ? (model.FamilyAmong(settings.Families), (Rotation)model.Rotation) : null;

    /// <summary>The pair's model among this window's fits, which are ranked best first.</summary>
    public CopulaFit Choose(IReadOnlyList<CopulaFit> fits, RankedSample sample, long index, bool mayChange)
    {
        var (best, key) = (fits[0], Held);
        var held = fits.FirstOrDefault(fit => (fit.Copula.Family, fit.Copula.Rotation) == key) ?? best;
        var simpler = best.Copula.Parameters.Count < held.Copula.Parameters.Count;
        _simplerSince = simpler ? _simplerSince : index;
        if (held == best || !mayChange)
        {
            return held;
        }

        // A family never loses by much to one that it contains, so a simpler one wins by leading for two windows.
        var test = new VuongTest(best, held, sample, settings.Criterion, ModelBudget.Level(settings));
        var wins = test.ChallengerIsBetter() || (index - _simplerSince >= 2 * settings.Window && test.PenaltyDecides());
        _simplerSince = wins ? index : _simplerSince;
        return wins ? best : held;
    }

    /// <summary>
    /// Takes the snapshot with the chosen model, and gives <c>family-changed</c> if that is a new family.
    /// </summary>
    public Alert? Judge(Snapshot snapshot, bool leads)
    {
        var before = _leading;
        _leading = leads ? snapshot : before;
        if (before?.Model is not { } old
            || snapshot.Model is not { } model
            || (old.Family, old.Rotation) == (model.Family, model.Rotation))
        {
            return null;
        }

        var tail = alerts.Losses == LossSide.Upper ? SnapshotStatistic.UpperTail : SnapshotStatistic.LowerTail;
        var alert = alerts.Between(before, snapshot, AlertKind.FamilyChanged, Severity.Info, "", tail);
        var cost = alert.Impact is { } impact
            ? $": the chance that both have a 1-in-100 loss at once is "
                + $"{PairWords.Odds(impact.JointLossAfter)} (was {PairWords.Odds(impact.JointLossBefore)})"
            : "";
        return alert with
        {
            Severity = Severities.Of(alert.Impact, addsRisk: false),
            Summary = $"The model for {alerts.Words.Pair} is now {model.Title()}, not {old.Title()}{cost}.",
        };
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteSnapshot(_leading);
        writer.Write(_simplerSince);
    }

    public void Read(BinaryReader reader) =>
        (_leading, _simplerSince) = (reader.ReadSnapshot(alerts.Pair), reader.ReadInt64());
}
