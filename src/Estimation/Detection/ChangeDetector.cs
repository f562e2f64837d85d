namespace DependenceMonitor.Estimation;

/// <summary>
/// Watches a pair for changes in concordance and in each tail, at a set rate of false alerts. Each margin is freed of
/// its volatility and ranked; the pair is ranked within its <see cref="Regime"/>; and those ranks add to the
/// <see cref="Evidence"/>. docs/detection.md has the method and its figures.
/// </summary>
internal sealed class ChangeDetector
{
    /// <summary>The largest <see cref="DetectedChange.Age"/>.</summary>
    public const int MaxLookback = 1024;

    /// <summary>A regime that has lasted longer was no burst, so its end is news even while it is on trial.</summary>
    public const int LongestBurst = 250;

    // So is the end of one that has outlasted the shortest trial, if it is so abrupt that it is seen at once.
    private const int ShortestTrial = 150;
    private const int Abrupt = 15;

    private const int ShortestBefore = 20;
    private const int ShortestSince = 5;

    // This much evidence for a change in volatility doubles the threshold. Less is needed while a filter is tracking,
    // because some of the volatility then always gets through it.
    private const double SteadyRival = 600;
    private const double TrackingRival = 70;

    // Above the first doubt about a margin's scale an alert waits. Above the second the scale has just jumped, and
    // the last few observations were ranked by the wrong one.
    private const double Unsure = 0.17;
    private const double Jumped = 0.55;
    private const int Retracted = 3;

    // A correlation this many standard errors below zero turns the detector to the other diagonal.
    private const double Opposed = -2.5;

    // Below this correlation the loss corners get a watch of their own even if they are the pair's own tails.
    private const double Weak = 0.45;

    // The grid takes an opposed pair's joint losses for a change of its own tails, and often sees them first. So the
    // loss corners explain an alert if they have this share of the evidence for those.
    private const double CornerShare = 0.02;

    // The margins' scores have slowly drifting errors of about this size. Under near-perfect dependence they would be
    // all that the distance from the diagonal shows, so they are drowned in noise that does not drift.
    private const int Blur = MarginHistory.ScoreUnit / 8;

    private readonly double _threshold;
    private readonly bool _isHedged;
    private readonly SeriesFilter _filterX = new(VolatilityFilter.Ewma, window: 0);
    private readonly SeriesFilter _filterY = new(VolatilityFilter.Ewma, window: 0);
    private readonly MarginHistory _x = new();
    private readonly MarginHistory _y = new();
    private readonly Lockstep _lockstep = new();
    private readonly Regime _regime = new();
    private readonly Evidence _evidence = new();
    private readonly LossCorners _corners = new();
    private readonly RegimeSpans _spans = new();
    private readonly SeededRandom _random = new(0);
    private bool _mirrored;

    /// <summary>Creates a detector that raises one false alert in so many observations, on average.</summary>
    /// <param name="falseAlarmEvery">The mean run between false alerts.</param>
    /// <param name="isHedged">Whether one position is short, so that joint losses lie on the other diagonal.</param>
    public ChangeDetector(int falseAlarmEvery, bool isHedged = false) =>
        (_threshold, _isHedged) = (Thresholds.OfPair.For(falseAlarmEvery), isHedged);

    private ChangeDetector(double threshold) => _threshold = threshold;

    /// <summary>Whether the pair seems to have gone back from the change on trial to the regime before it.</summary>
    public bool IsBack => _spans.IsBack;

    /// <summary>Whether the reference is long enough, and the margins' scales are known well enough.</summary>
    public bool MayAlert => Doubt <= Unsure && _regime.Count >= ShortestBefore + ShortestSince;

    /// <summary>The evidence for a change, which raises an alert at the threshold.</summary>
    public double Strength =>
        _evidence.Strength(_filterX.IsTracking || _filterY.IsTracking ? TrackingRival : SteadyRival, _corners.Strength);

    /// <summary>The last observation as <see cref="VolatilityFilter.Ewma"/> leaves it.</summary>
    public (double X, double Y) Filtered => (_filterX.Last, _filterY.Last);

    private double Doubt => Math.Max(_filterX.Doubt, _filterY.Doubt);

    /// <summary>Creates a detector from a raw threshold, for the study that makes the table of them.</summary>
    public static ChangeDetector WithThreshold(double threshold) => new(threshold);

    /// <summary>Takes a finite observation, transformed but not filtered.</summary>
    /// <param name="x">The first value.</param>
    /// <param name="y">The second.</param>
    /// <param name="isOnTrial">
    /// Whether the last change may yet prove a burst. While it may, a return to the regime before it is no change, and
    /// any other is told against that regime. Otherwise the change stands, unless <see cref="Dismiss"/> was called.
    /// </param>
    public DetectedChange? Add(double x, double y, bool isOnTrial = false)
    {
        _lockstep.Add(x, y);
        if (!_lockstep.HasMoved)
        {
            // A feed that starts flat would fill the reference with one point.
            _ = (_filterX.Next(x), _filterY.Next(y));
            return null;
        }

        if (_spans.Doubted > 0 && (!isOnTrial || _spans.Trusted < ShortestBefore))
        {
            Accept(_spans.Newest);
        }

        _x.Add(_filterX.NextSpread(x, _random.NextDouble()));
        _y.Add(_filterY.NextSpread(y, _random.NextDouble()));
        _spans.Advance(_x.Count);
        Weigh(back: 0);

        for (var back = 0; Doubt > Jumped && back < Math.Min(Retracted, _regime.Count); back++)
        {
            _evidence.Retract(_regime.Correlation, _regime[back]);
            _corners.Forget();
        }

        if (IsOpposed())
        {
            _mirrored = !_mirrored;
            Restart(0, Math.Min(_regime.Count, _x.Count));
        }

        if (_lockstep.IsLocked)
        {
            Forget();
        }

        return Strength >= _threshold && MayAlert ? Raise() : null;
    }

    /// <summary>Takes a change that began so many observations ago as the start of the regime that stands.</summary>
    public void Accept(int age)
    {
        if (_spans.Accept(age))
        {
            Restart(0, _spans.Settled);
            Forget();
        }
    }

    /// <summary>Takes the changes on trial for a burst: the regime before them is the reference again.</summary>
    public void Dismiss()
    {
        if (_spans is { Doubted: > 0, IsBack: false, Trusted: >= ShortestBefore })
        {
            GoBack(latest: 0);
        }

        _spans.Dismiss();
    }

    /// <summary>The latest observations, filtered, oldest first.</summary>
    public (double[] X, double[] Y) Latest(int count) => Copy(0, Math.Min(count, _x.Count));

    public void Write(BinaryWriter writer)
    {
        _filterX.Write(writer);
        _filterY.Write(writer);
        _x.Write(writer);
        _y.Write(writer);
        _lockstep.Write(writer);
        _regime.Write(writer);
        _evidence.Write(writer);
        _random.Write(writer);
        writer.Write(_mirrored);
        _spans.Write(writer);
        _corners.Write(writer);
    }

    public void Read(BinaryReader reader) => Read(reader, hasTrials: true);

    /// <param name="reader">The state.</param>
    /// <param name="hasTrials">Whether it was written by a detector that knew of trials and loss corners.</param>
    public void Read(BinaryReader reader, bool hasTrials)
    {
        _filterX.Read(reader);
        _filterY.Read(reader);
        _x.Read(reader);
        _y.Read(reader);
        _lockstep.Read(reader);
        _regime.Read(reader);
        _evidence.Read(reader);
        _random.Read(reader);
        _mirrored = reader.ReadBoolean();
        if (hasTrials)
        {
            _spans.Read(reader);
            _corners.Read(reader);
            return;
        }

        for (var back = Math.Min(_regime.Count, _x.Count) - 1; back >= 0; back--)
        {
            var (a, b) = LossScores(back);
            _corners.Add(a, b, isWatched: false);
            _spans.Advance(_x.Count);
        }
    }

    private bool IsOpposed() => _regime.Correlation * Math.Sqrt(_regime.Count) < Opposed;

    private (double[] X, double[] Y) Copy(int back, int length) => (_x.Copy(back, length), _y.Copy(back, length));

    private (int A, int B) LossScores(int back) => (_x.Score(back, 0.5), (_isHedged ? -1 : 1) * _y.Score(back, 0.5));

    private void Weigh(int back)
    {
        var (a, b) = (_x.Score(back, _random.NextDouble()), _y.Score(back, _random.NextDouble()));
        var correlation = _regime.Correlation;
        _corners.Add(a, _isHedged ? -b : b, isWatched: _mirrored != _isHedged || correlation < Weak);
        b += (int)(2 * Blur * (_random.NextDouble() - 0.5));
        _evidence.Add(correlation, _regime.Add(a, _mirrored ? -b : b, _random.NextDouble(), _random.NextDouble()));
    }

    private void Weigh(int back, int length)
    {
        for (var at = back + length - 1; at >= back; at--)
        {
            Weigh(at);
        }
    }

    private void Forget()
    {
        _evidence.Clear();
        _corners.Forget();
    }

    // Makes a run of observations, which ends so many before the latest, the whole regime.
    private void Restart(int back, int length)
    {
        _regime.Clear();
        _evidence.Clear();
        _corners.Clear();
        Weigh(back, length);
    }

    // Makes the regime before the change on trial the reference, and weighs the latest observations against it.
    private void GoBack(int latest)
    {
        Restart(_spans.Doubted, _spans.Trusted);
        if (IsOpposed())
        {
            _mirrored = !_mirrored;
            Restart(_spans.Doubted, _spans.Trusted);
        }

        Forget();
        Weigh(0, latest);
        _spans.GoBack(latest);
    }

    private DetectedChange? Raise()
    {
        var age = Age();
        var isOnTrial = _spans is { Doubted: > 0, IsBack: false };
        var followsLongRun = isOnTrial && _spans.Newest - age > (age <= Abrupt ? ShortestTrial : LongestBurst);
        if (isOnTrial && !followsLongRun)
        {
            GoBack(age);
            if (Strength < _threshold)
            {
                return null;
            }

            age = Age();
        }

        // The run on trial was picked for standing out, so it would be no fair reference for a trial of its own end.
        var back = followsLongRun || _spans.Doubted - age > LongestBurst ? age : Math.Max(age, _spans.Doubted);
        var reference = Copy(back, _spans.Settled - back);
        var change = new DetectedChange
        {
            Readings = Readings(age),
            Before = followsLongRun ? Copy(age, _spans.Newest - age) : reference,
            Reference = reference,
            Since = Copy(0, age),
            Posterior = _evidence.Statistics.ToArray(),
            IsOfLossCorner = IsOfLossCorner(),
        };
        Restart(0, change.Age);
        Forget();
        _lockstep.Forget();
        _spans.Doubt(back, age);
        return change;
    }

    private bool IsOfLossCorner()
    {
        var (concordance, tails) = Diagnosis.Totals(_evidence.Statistics);
        return _corners.Strength
            > (_mirrored != _isHedged ? (concordance / 2) + (CornerShare * tails) : concordance + tails);
    }

    private int Age()
    {
        var oldest = Math.Min(Math.Min(MaxLookback, _regime.Count - ShortestBefore), _spans.Oldest(ShortestBefore));
        oldest = Math.Max(ShortestSince, oldest);
        var age = IsOfLossCorner() ? _corners.Age(oldest, LossScores) : Diagnosis.Age(_regime, oldest);
        return Math.Max(ShortestSince, age);
    }

    private Reading[] Readings(int age)
    {
        var readings = Diagnosis.Readings(_evidence.Statistics, _regime.Asymmetry(age))
            .Select(reading => _mirrored ? reading.Mirror() : reading);
        if (IsOfLossCorner())
        {
            var (isHigh, increased) = _corners.Likeliest;
            var reading = new Reading(isHigh ? Corner.HighHigh : Corner.LowLow, increased);
            readings = readings.Prepend(_isHedged ? reading.Mirror() : reading);
        }

        return [.. readings];
    }
}
