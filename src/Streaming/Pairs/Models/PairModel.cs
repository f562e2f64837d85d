using DependenceMonitor.Estimation;

namespace DependenceMonitor.Streaming;

/// <summary>A pair's copula: refitted and tested each hop, and of one family until another is plainly better.</summary>
internal sealed class PairModel(string pair, PairSettings settings)
{
    // A simpler family must lead for two windows, and for this many observations.
    private const int ShortestLead = 500;

    // The last index at which no family with fewer parameters was the best.
    private long _simplerSince;

    /// <summary>The last snapshot at which the held family was the best by the criterion.</summary>
    public Snapshot? Leading { get; private set; }

    /// <summary>What the state depends on.</summary>
    public string Definition =>
        $"{string.Join(',', settings.Families.Select(family => family.Name))} {settings.Method.Name} "
            + $"{settings.Criterion.Name()}";

    private (CopulaFamily Family, Rotation Rotation)? Held =>
        Leading?.Model is { } model ? (model.FamilyAmong(settings.Families), (Rotation)model.Rotation) : null;

    /// <summary>Gives the snapshot its model and tests, if any family can be fitted.</summary>
    public Snapshot Refit(RankedSample sample, Snapshot snapshot, bool mayChangeFamily, bool defersTests)
    {
        var fits = settings.Selector.Contenders(sample, Held).Fits;
        if (fits.Count == 0)
        {
            return snapshot;
        }

        var isProven = !(snapshot.Index - Leading?.Index < ModelBudget.Lead(settings));
        var model = Choose(fits, sample, snapshot.Index, mayChangeFamily && isProven);
        var tests = new WindowTests(settings.Gof, model, sample);
        snapshot = snapshot with { Model = model.ToSummary(), Gof = defersTests ? tests : tests.Results };

        // A window to which the held family cannot be fitted borrows another.
        var isHeld = (model.Copula.Family, model.Copula.Rotation) == Held;
        Leading = model == fits[0] && (isHeld || isProven) ? snapshot : Leading;
        return snapshot;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteSnapshot(Leading);
        writer.Write(_simplerSince);
    }

    public void Read(VersionedReader reader)
    {
        reader.SkipWarmStarts();
        (Leading, _simplerSince) = (reader.ReadSnapshot(pair), reader.ReadInt64());
    }

    // The fits are ranked best first.
    private CopulaFit Choose(IReadOnlyList<CopulaFit> fits, RankedSample sample, long index, bool mayChange)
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
        var hasLed = index - _simplerSince >= Math.Max(2 * settings.Window, ShortestLead);
        var wins = test.ChallengerIsBetter() || (hasLed && test.PenaltyDecides());
        _simplerSince = wins ? index : _simplerSince;
        return wins ? best : held;
    }
}
