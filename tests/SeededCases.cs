using CsCheck;

namespace DependenceMonitor.Testing;

internal static class SeededCases
{
    /// <summary>The same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static IEnumerable<T> Seeded<T>(this Gen<T> generator, int count) =>
        Enumerable.Range(1, count).Select(number => generator.Generate(Stream(number), null, out _));

    /// <summary>The same for <c>Sample</c>, which runs them side by side and reports the smallest that fails.</summary>
    public static Gen<T> Seeded<T>(this Gen<T> generator) => new Counted<T>(generator);

    private static PCG Stream(int number) => new(1, (ulong)number * 0x9E3779B97F4A7C15);

    private sealed class Counted<T>(Gen<T> generator) : Gen<T>
    {
        private int _count;

        public override T Generate(PCG pcg, Size? min, out Size size) =>
            generator.Generate(Stream(Interlocked.Increment(ref _count)), null, out size);
    }
}
