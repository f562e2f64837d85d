namespace DependenceMonitor.Estimation;

/// <summary>
/// One unrotated family's likelihood, CDF and sampler over a whole sample at once. It owns its scratch space, so it
/// belongs to one thread.
/// </summary>
internal abstract class FamilyKernel(CopulaFamily family) : IObjective
{
    /// <summary>The largest sample that the kernels take; see <see cref="StudentSeries.Reach"/>.</summary>
    public const int LargestSample = 1_000_000;

    /// <summary>Where formulas divide by θ, this stands in for 0. It moves a log density by about as much.</summary>
    protected const double NearZero = 1e-8;

    private const double Step = 2e-5;

    public CopulaFamily Family { get; } = family;

    public virtual Theta Lower { get; } = Bound(family, parameter => parameter.FitMinimum);

    public virtual Theta Upper { get; } = Bound(family, parameter => parameter.FitMaximum);

    public virtual Theta FromParameters(IReadOnlyList<double> parameters) => Theta.From(parameters);

    public virtual double[] ToParameters(Theta theta) => Family.Parameters.Count switch
    {
        0 => [],
        1 => [theta.First],
        _ => [theta.First, theta.Second],
    };

    /// <summary>Takes the points that the other members work at, as doubled ranks in a sample of a size.</summary>
    public abstract void Load(ReadOnlySpan<int> ranksX, ReadOnlySpan<int> ranksY, int size, Rotation rotation);

    /// <summary>Takes the strips of <see cref="LogChances"/>: U is given, and V lies between two bounds.</summary>
    public abstract void LoadStrips(ReadOnlySpan<double> given, ReadOnlySpan<double> low, ReadOnlySpan<double> high);

    /// <summary>ln P(low &lt; V ≤ high | U = given). The span may be longer, and lasts until the next call.</summary>
    public abstract ReadOnlySpan<double> LogChances(Theta theta);

    /// <summary>
    /// Replaces each chance p by the middle of the step, of so many equal ones, in which P(V ≤ v | U = given) reaches
    /// it. It unloads the strips.
    /// </summary>
    public abstract void InvertConditionals(Theta theta, ReadOnlySpan<double> given, Span<double> chances, int steps);

    /// <summary>How far each parameter must move to change the copula's shape markedly.</summary>
    public virtual Theta Scale(Theta theta) => new(1 + Math.Abs(theta.First), 1 + theta.Second);

    /// <summary>Parameters with roughly this Kendall's τ, for a cold start.</summary>
    public abstract Theta Start(double tau);

    /// <summary>Further starts, for a likelihood that may have several peaks.</summary>
    public virtual Theta[] OtherStarts(double tau) => [Start(0.75), Start(Lower.First < 0 ? -0.75 : 0.25)];

    /// <summary>The nearest parameters on a grid whose neighbours differ by a given step in ln(1 − |τ|).</summary>
    public abstract Theta Snap(Theta theta, double step);

    /// <summary>The log-likelihood of the loaded points.</summary>
    public abstract Taylor Evaluate(Theta theta);

    /// <summary>ln c at the loaded points. The span may be longer, and lasts until the next call.</summary>
    public abstract ReadOnlySpan<double> LogDensities(Theta theta);

    /// <summary>C at the loaded points, to 1e-7, or to 1e-3 if a rough value will do. The span is as above.</summary>
    public abstract ReadOnlySpan<double> Cdf(Theta theta, bool rough);

    /// <summary>
    /// Draws points whose ranks are those of a sample from the copula. Each margin lies in [0, 1] and is roughly
    /// uniform. It unloads the kernel.
    /// </summary>
    public abstract void Draw(
        Theta theta, int count, SeededRandom random, out ReadOnlySpan<double> x, out ReadOnlySpan<double> y);

    /// <summary>A function's derivatives by differences, taken just inside the bounds and carried back.</summary>
    public Taylor ByDifferences(Func<Theta, double> function, Theta theta)
    {
        var (scale, isPair) = (Scale(theta), Family.Parameters.Count == 2);
        var (a, b) = (Step * scale.First, isPair ? Step * scale.Second : 0);
        var centre = theta.Clamp(new(Lower.First + a, Lower.Second + b), new(Upper.First - a, Upper.Second - b));
        var (middle, above, below) = (At(0, 0), At(a, 0), At(-a, 0));
        var (d1, d11) = ((above - below) / (2 * a), (above - 2 * middle + below) / (a * a));
        var (d2, d12, d22) = (0.0, 0.0, 0.0);
        if (isPair)
        {
            var (right, corner, left) = (At(0, b), At(a, b), At(0, -b));
            (d2, d22) = ((right - left) / (2 * b), (right - 2 * middle + left) / (b * b));
            d12 = (corner - above - right + middle) / (a * b);
        }

        var (x, y) = (theta.First - centre.First, theta.Second - centre.Second);
        var value = centre == theta ? middle : function(theta);
        return new Taylor(value, d1 + d11 * x + d12 * y, d11, d2 + d12 * x + d22 * y, d12, d22);

        double At(double first, double second) => function(new Theta(centre.First + first, centre.Second + second));
    }

    protected static double SnapLog(double value, double step) => Math.Exp(step * Math.Round(Math.Log(value) / step));

    private static Theta Bound(CopulaFamily family, Func<CopulaParameter, double> bound) =>
        Theta.From([.. family.Parameters.Select(bound)]);
}
