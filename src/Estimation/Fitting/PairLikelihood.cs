namespace DependenceMonitor.Estimation;

/// <summary>The log-likelihood of any copula with a density, at a rotation, for points and cells.</summary>
internal sealed class PairLikelihood
{
    private readonly (double U, double V)[] _points;
    private readonly bool[] _isPoint;
    private readonly Cells _cells;

    public PairLikelihood(Cell[] observations, Rotation rotation)
    {
        _isPoint = Array.ConvertAll(observations, row => row.U.IsPoint && row.V.IsPoint);
        _points = [.. observations.Where((_, i) => _isPoint[i])
            .Select(row => (row.U.Flipped(rotation.FlipsU()).Low, row.V.Flipped(rotation.FlipsV()).Low))];
        _cells = new Cells([.. observations.Where((_, i) => !_isPoint[i])]).Rotated(rotation);
    }

    /// <summary>The log-likelihood, or −∞ if a point is impossible.</summary>
    public double Of(Copula unrotated)
    {
        var sum = _cells.LogLikelihood(_cells.LogChances(unrotated));
        foreach (var (u, v) in _points)
        {
            sum += unrotated.LogDensityCore(u, v);
        }

        return double.IsNaN(sum) ? double.NegativeInfinity : sum;
    }

    /// <summary>Each observation's term.</summary>
    public double[] Terms(Copula unrotated)
    {
        var (terms, ofCells) = (new double[_isPoint.Length], new double[_isPoint.Length - _points.Length]);
        _cells.LogLikelihood(_cells.LogChances(unrotated), ofCells);
        for (int i = 0, point = 0; i < terms.Length; point += _isPoint[i++] ? 1 : 0)
        {
            terms[i] = _isPoint[i] ? unrotated.LogDensityCore(_points[point].U, _points[point].V) : ofCells[i - point];
        }

        return terms;
    }
}
