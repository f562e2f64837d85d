namespace DependenceMonitor.Estimation;

/// <summary>A kernel's value ψ(t) and its scaled slope tψ′(t), which stays finite at 0. ψ(1) must be 0.</summary>
internal delegate (double Value, double Slope) FgmKernel(double t);

/// <summary>C = uv(1 + θψ(u)χ(v))^p (Bekrizadeh), usually with the same kernel on both sides.</summary>
internal sealed class GeneralizedFgmCopula(
    CopulaFamily family, double[] parameters, double power, FgmKernel first, FgmKernel second)
    : Copula(family, parameters)
{
    private readonly double _theta = parameters[0];

    public override double Kendall => this.KendallFromDensity();

    public override double Spearman => this.SpearmanFromCdf();

    /// <summary>A family whose parameters are θ, p and then those of its kernels.</summary>
    public static CopulaFamily Define(
        string name, Func<double[], (FgmKernel First, FgmKernel Second)> kernels, params CopulaParameter[] shapes)
    {
        CopulaFamily? family = null;
        return family = new CopulaFamily(
            name,
            p => new GeneralizedFgmCopula(family!, p, p[1], kernels(p).First, kernels(p).Second),
            [
                CopulaParameter.Open("theta", double.NegativeInfinity),
                CopulaParameter.Open("p", 0).Fitted(1, 1000, SearchScale.Reciprocal),
                .. shapes,
            ])
        {
            FirstRange = p => FgmRange.Of(p[1], kernels(p).First, kernels(p).Second),
        };
    }

    internal override double CdfCore(double u, double v) =>
        u * v * Math.Exp(power * LogBase(_theta * first(u).Value * second(v).Value));

    internal override double ConditionalCore(double u, double v)
    {
        var (f, g) = (first(u), second(v));
        return v * Math.Exp((power - 1) * LogBase(_theta * f.Value * g.Value))
            * (1 + _theta * g.Value * (f.Value + power * f.Slope));
    }

    internal override double LogDensityCore(double u, double v)
    {
        var (f, g) = (first(u), second(v));
        var (alongU, alongV) = (g.Value * (f.Value + power * f.Slope), f.Value * (g.Value + power * g.Slope));
        var factor = (1 + _theta * alongU) * (1 + _theta * alongV) + _theta * power * f.Slope * g.Slope;
        return (power - 2) * LogBase(_theta * f.Value * g.Value) + Math.Log(Math.Max(0, factor));
    }

    // At an end of θ's range the base touches zero, and rounding may take it below.
    private static double LogBase(double excess) => Elementary.Log1p(Math.Max(excess, -1 + 1e-16));
}
