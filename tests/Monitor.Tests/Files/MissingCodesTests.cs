namespace DependenceMonitor.Cli.Tests;

public class MissingCodesTests
{
    [Theory]
    [InlineData(99, true)]
    [InlineData(-999.99, true)]
    [InlineData(0.99, true)]
    [InlineData(9999999999, true)]
    [InlineData(99.99999999, true)]
    [InlineData(9, false)]
    [InlineData(990, false)]
    [InlineData(999.98, false)]
    [InlineData(99999999999, false)]
    public void Only_a_run_of_nines_far_from_the_other_values_looks_like_a_code(double value, bool isCode)
    {
        var codes = new MissingCodes();
        Enumerable.Range(1, 20).ToList().ForEach(line => codes.Add(line, line / 1000.0));
        codes.Add(21, value);
        Assert.Equal(isCode, codes.HasFound);
    }
}
