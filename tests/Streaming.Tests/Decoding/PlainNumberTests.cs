using System.Globalization;
using System.Text;
using CsCheck;

namespace DependenceMonitor.Streaming.Tests;

public class PlainNumberTests
{
    [Fact]
    public void What_it_reads_is_the_very_double_that_the_runtime_reads() =>
        Gen.Char["-..0001234567899e"].Array[0, 19].Select(letters => new string(letters)).Seeded().Sample(
            text =>
            {
                var isRead = PlainNumber.TryRead<char>(text, '.', out var number);
                Assert.Equal(isRead, PlainNumber.TryRead<byte>(Encoding.UTF8.GetBytes(text), '.', out var ofBytes));
                if (isRead)
                {
                    var bits = BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture));
                    Assert.Equal([bits, bits], new[] { number, ofBytes }.Select(BitConverter.DoubleToInt64Bits));
                }
            },
            iter: 20_000);

    [Theory]
    [InlineData("-12,5", ',', -12.5)]
    [InlineData("0.1234567890123", '.', 0.1234567890123)]
    [InlineData("999999999999999", '.', 999999999999999.0)]
    [InlineData("12.5", ',', null)]
    [InlineData("-", '.', null)]
    public void It_reads_short_decimals_with_their_own_mark(string text, char mark, double? expected) =>
        Assert.Equal(expected, PlainNumber.TryRead<char>(text, mark, out var number) ? number : null);
}
