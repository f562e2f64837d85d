using MathNet.Numerics.Statistics;

namespace DependenceMonitor.Estimation;

/// <summary>The summaries of sorted values from which margins' fits start.</summary>
internal static class Spread
{
    public static double Median(double[] sorted) => SortedArrayStatistics.Median(sorted);

    public static double Deviation(double[] values) => ArrayStatistics.PopulationStandardDeviation(values);

    /// <summary>Half the interquartile range, or the standard deviation where ties make that zero.</summary>
    public static double HalfQuartileRange(double[] sorted) =>
        SortedArrayStatistics.InterquartileRange(sorted) is > 0 and var range ? range / 2 : Deviation(sorted);
}
