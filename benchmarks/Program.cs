namespace DependenceMonitor.Benchmarks;

internal static class Program
{
    private static async Task<int> Main(string[] arguments)
    {
        var studies = typeof(Program).Assembly.GetTypes()
            .Where(type => type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(IStudy)))
            .Select(type => (IStudy)Activator.CreateInstance(type)!)
            .OrderBy(study => study.Name, StringComparer.Ordinal)
            .ToList();

        if (studies.Find(study => study.Name == arguments.FirstOrDefault()) is { } chosen)
        {
            return await chosen.RunAsync(arguments[1..]);
        }

        Console.Error.WriteLine("Usage: dotnet run -c Release --project benchmarks -- STUDY [arguments]\n");
        studies.ForEach(study => Console.Error.WriteLine($"  {study.Name,-18}{study.Description}"));
        return 2;
    }
}
