namespace DependenceMonitor.Estimation;

/// <summary>A kernel for each default family. Scratch space belongs to a thread, so a pair needs none.</summary>
internal sealed class KernelSet
{
    /// <summary>The largest sample that the kernels take; see <see cref="StudentSeries.Reach"/>.</summary>
    public const int LargestSample = 250_000;

    [ThreadStatic]
    private static KernelSet? _current;

    private readonly FamilyKernel[] _kernels;

    public KernelSet(VectorPath path) => _kernels = path == VectorPath.Wide ? All<WideLanes>() : All<PortableLanes>();

    public static KernelSet Current => _current ??= new KernelSet(Simd.Widest);

    /// <summary>The family's kernel, if it has one that takes a sample of this size.</summary>
    public FamilyKernel? Find(CopulaFamily family, int count)
    {
        foreach (var kernel in _kernels)
        {
            if (kernel.Family == family && count <= LargestSample)
            {
                return kernel;
            }
        }

        return null;
    }

    /// <summary>The same, if the copula's parameters are within the bounds for which the kernel is accurate.</summary>
    public FamilyKernel? Find(Copula copula, int count, out Theta theta)
    {
        var kernel = Find(copula.Family, count);
        theta = kernel?.FromParameters(copula.Parameters) ?? default;
        return kernel is not null && theta == theta.Clamp(kernel.Lower, kernel.Upper) ? kernel : null;
    }

    private static FamilyKernel[] All<T>()
        where T : unmanaged, ILanes<T> =>
    [
        new IndependenceKernel<T>(), new GaussianKernel<T>(), new StudentKernel<T>(), new ClaytonKernel<T>(),
        new GumbelKernel<T>(), new FrankKernel<T>(), new JoeKernel<T>(), new BB1Kernel<T>(),
    ];
}
