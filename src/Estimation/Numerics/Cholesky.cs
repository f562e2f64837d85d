namespace DependenceMonitor.Estimation;

/// <summary>The factor L of a small symmetric positive definite matrix L·Lᵀ.</summary>
internal sealed class Cholesky
{
    private readonly double[,] _lower;

    private Cholesky(double[,] lower) => _lower = lower;

    public int Size => _lower.GetLength(0);

    public double LogDeterminant => 2 * Enumerable.Range(0, Size).Sum(i => Math.Log(_lower[i, i]));

    public double this[int row, int column] => _lower[row, column];

    /// <summary>Factors the matrix with a ridge added to its diagonal; null if that is not positive definite.</summary>
    public static Cholesky? Of(double[,] matrix, double ridge = 0)
    {
        var size = matrix.GetLength(0);
        var lower = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var rest = matrix[i, j] + (i == j ? ridge : 0);
                for (var k = 0; k < j; k++)
                {
                    rest -= lower[i, k] * lower[j, k];
                }

                if (!double.IsFinite(rest) || (i == j && rest <= 0))
                {
                    return null;
                }

                lower[i, j] = i == j ? Math.Sqrt(rest) : rest / lower[j, j];
            }
        }

        return new Cholesky(lower);
    }

    /// <summary>Replaces x by L·x, which gives independent normals this matrix as their covariance.</summary>
    public void Colour(Span<double> x)
    {
        for (var i = x.Length - 1; i >= 0; i--)
        {
            x[i] *= _lower[i, i];
            for (var k = 0; k < i; k++)
            {
                x[i] += _lower[i, k] * x[k];
            }
        }
    }

    /// <summary>Replaces x by L⁻¹·x and returns its squared length.</summary>
    public double Whiten(Span<double> x)
    {
        var length = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            for (var k = 0; k < i; k++)
            {
                x[i] -= _lower[i, k] * x[k];
            }

            x[i] /= _lower[i, i];
            length += x[i] * x[i];
        }

        return length;
    }

    /// <summary>The x for which L·Lᵀ·x is <paramref name="right"/>.</summary>
    public double[] Solve(ReadOnlySpan<double> right)
    {
        var x = right.ToArray();
        Whiten(x);
        for (var i = x.Length - 1; i >= 0; i--)
        {
            for (var k = i + 1; k < x.Length; k++)
            {
                x[i] -= _lower[k, i] * x[k];
            }

            x[i] /= _lower[i, i];
        }

        return x;
    }
}
