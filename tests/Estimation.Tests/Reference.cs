using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;

namespace DependenceMonitor.Estimation.Tests;

/// <summary>The reference values under tests/data, and the samples behind them.</summary>
internal static class Reference
{
    private static readonly ConcurrentDictionary<string, RankedSample> Samples = new();

    public static JsonNode Fits { get; } = JsonNode.Parse(File.ReadAllText(PathOf("fits.json")))!;

    public static string PathOf(string name) => Repository.PathOf($"tests/data/reference/{name}");

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static double[] Numbers(string text) =>
        [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Number)];

    /// <summary>A copula written as its family and parameters, such as <c>bb1 0.5 1.5</c>.</summary>
    public static Copula Copula(string text)
    {
        var name = text.Split(' ')[0];
        return CopulaFamily.Find(name)!.Create(Numbers(text[name.Length..]));
    }

    public static RankedSample Draw(this Copula copula, int count, long seed)
    {
        var (u, v) = copula.Sample(count, seed);
        return RankedSample.From(u, v);
    }

    public static double[] Column(string path, int index) =>
        [.. File.ReadLines(path).Skip(1).Select(line => Number(line.Split(',')[index]))];

    public static double[] IndexReturns(int column)
    {
        var prices = Column(Repository.PathOf("data/eustockmarkets.csv"), column);
        return [.. prices.Zip(prices.Skip(1), (before, after) => Math.Log(after / before))];
    }

    public static RankedSample Sample(string dataset) => Samples.GetOrAdd(dataset, name =>
    {
        var path = name == "loss-alae" ? Repository.PathOf("data/loss-alae.csv") : PathOf($"{name}.csv");
        return name == "dax-cac"
            ? RankedSample.From(IndexReturns(1), IndexReturns(3))
            : RankedSample.From(Column(path, 0), Column(path, 1));
    });

    /// <summary>A name for each row of a list in fits.json, such as <c>pima clayton 180</c>.</summary>
    public static TheoryData<string> Names(string list) => [.. Fits[list]!.AsArray().Select(row => NameOf(row!))];

    public static (JsonNode Row, RankedSample Sample, CopulaFamily Family, Rotation Rotation) Row(
        string list, string name)
    {
        var row = Fits[list]!.AsArray().Single(row => NameOf(row!) == name)!;
        return (
            row,
            Sample((string)row["dataset"]!),
            CopulaFamily.Find((string)row["family"]!)!,
            (Rotation)(int)row["rotation"]!);
    }

    private static string NameOf(JsonNode row) => $"{row["dataset"]} {row["family"]} {row["rotation"]}";
}
