using DependenceMonitor.Estimation;

namespace DependenceMonitor.Streaming;

/// <summary>
/// Runs a pair's change detector, turns what it finds into alerts that explain themselves, and puts each on trial.
/// </summary>
internal sealed class ChangeWatch(PairSettings settings, RecentValues recent, AlertWriter alerts, IncidentLog log)
{
    private readonly ChangeDetector _detector =
        new(settings.FalseAlarmEvery, isHedged: settings.Weights[0] < 0 != settings.Weights[1] < 0);

    private readonly ChangeIncidents _incidents = new(settings, log);

    // For concordance and each corner, the sum of the moves that were too small to report. The detector takes each new
    // regime as its reference, so without this a slow drift would never be reported.
    private readonly double[] _unreported = new double[5];

    /// <inheritdoc cref="ChangeDetector.Filtered"/>
    public (double X, double Y) Filtered => _detector.Filtered;

    public bool IsOnTrial(Incident incident) => _incidents.IsOnTrial(incident);

    /// <summary>Adds the events that an observation causes, and returns the alert among them.</summary>
    public Alert? Add(in Observation value, long index, ICollection<PairEvent> events)
    {
        // A verdict moves the detector's reference, so it is given on the observations before this one.
        _incidents.Step(index, value.Time?.ToUniversalTime(), events);
        var wasBack = _detector.IsBack;
        var change = _detector.Add(value.X, value.Y, _incidents.IsOpen);
        if (_detector.IsBack && !wasBack)
        {
            _incidents.StartOver();
        }

        return change is null ? null : Raise(change, index, events);
    }

    public void Write(BinaryWriter writer)
    {
        _detector.Write(writer);
        Array.ForEach(_unreported, writer.Write);
        _incidents.Write(writer);
    }

    public void Read(VersionedReader reader)
    {
        _detector.Read(reader, reader.HasIncidents());
        foreach (ref var move in _unreported.AsSpan())
        {
            move = reader.ReadDouble();
        }

        _incidents.Read(reader, () => PairCase.Read(reader, _detector, alerts));
    }

    private Alert? Raise(DetectedChange change, long index, ICollection<PairEvent> events)
    {
        var earlier = RankedSample.From(change.Before.X, change.Before.Y);
        var since = RankedSample.From(change.Since.X, change.Since.Y);
        var move = PairMove.Best(change.Readings, earlier, since);
        if (Carried(move, since) is not { } carried)
        {
            return null;
        }

        var alert = Describe(move, change.Age, index, alerts.Fit(earlier), alerts.Fit(since));
        var score = PairScore.For(change, move.Reading);
        var trial = Trial.Of(score.Of(change.Reference), score.Of(change.Since));
        var isSame = change.Reference == change.Before;
        var reference = isSame ? earlier : RankedSample.From(change.Reference.X, change.Reference.Y);
        var model = isSame ? alert.ModelBefore : alerts.Fit(reference);
        var tried = new PairCase(_detector, alerts, score, PairMove.Baselines(move.Reading, reference), model);
        _incidents.Raise(alert, new Hearing(index, trial, tried, carried), events);
        return alert;
    }

    // The unreported moves that this one adds to, in its direction; null if together they are too small to report.
    private double? Carried(PairMove move, RankedSample since)
    {
        // A statistic that became undefined, as when a series goes flat, is no small move.
        ref var sum = ref _unreported[move.Reading.Corner is { } corner ? (int)corner : ^1];
        var earlier = sum;
        sum += (move.After?.Value - move.Before?.Value) ?? 0;
        if (Math.Abs(sum) < settings.MinimumEffect && !since.HasConstantColumn)
        {
            return null;
        }

        Array.Clear(_unreported);
        return Math.Max(0, move.Reading.Increased ? earlier : -earlier);
    }

    private Alert Describe(PairMove move, int age, long index, ModelSummary? modelBefore, ModelSummary? modelAfter)
    {
        var (impact, words) = (alerts.Price(modelBefore, modelAfter), alerts.Words);
        return new Alert
        {
            Pair = alerts.Pair,
            Time = recent.TimeBack(0),
            Index = index,
            Kind = move.Reading.Corner switch
            {
                null => AlertKind.ConcordanceChanged,
                Corner.LowLow or Corner.LowHigh => AlertKind.LowerTailChanged,
                _ => AlertKind.UpperTailChanged,
            },
            Direction = move.Reading.Increased ? Direction.Up : Direction.Down,
            Severity = alerts.Grade(move, impact),
            Summary = words.Summary(move, age),
            Claim = words.Claim(move),
            Corner = move.Reading.Corner?.Name(),
            Level = move.Level,
            ChangeIndex = index - age + 1,
            ChangeTime = recent.TimeBack(age - 1),
            Before = move.Before?.Value,
            BeforeInterval = move.Before.ToInterval(),
            After = move.After?.Value,
            AfterInterval = move.After.ToInterval(),
            ModelBefore = modelBefore,
            ModelAfter = modelAfter,
            Impact = impact,
        };
    }
}
