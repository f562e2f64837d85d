namespace DependenceMonitor.Testing;

/// <summary>Finds the checkout's files from a test or a study.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The full path of a file given from the checkout's root, such as <c>data/loss-alae.csv</c>.</summary>
    public static string PathOf(string relative) => Path.Combine(Root, relative);

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "DependenceMonitor.sln")))
            {
                return folder.FullName;
            }
        }

        throw new DirectoryNotFoundException($"No DependenceMonitor.sln above {AppContext.BaseDirectory}.");
    }
}
