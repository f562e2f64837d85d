using System.Diagnostics;

namespace DependenceMonitor.Cli.Tests;

/// <summary>Programs that a test needs and the SDK does not bring.</summary>
internal static class OutsideTool
{
    /// <summary>The first of the programs that is on PATH. If none is, the test is skipped.</summary>
    public static string Require(params string[] names)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var found = names
            .SelectMany(name =>
                folders.Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name)))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(found is null, $"Needs {names[0]} on PATH.");
        return found!;
    }

    /// <summary>Runs a program in the checkout's root, asserts that it succeeds, and gives its output.</summary>
    public static async Task<string> RunAsync(string name, string[] arguments, string input = "")
    {
        using var process = Process.Start(new ProcessStartInfo(Require(name), arguments)
        {
            WorkingDirectory = Repository.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.StandardInput.BaseStream.WriteAsync(System.Text.Encoding.UTF8.GetBytes(input));
        process.StandardInput.Close();
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{name} exited with {process.ExitCode}.\n{await output}\n{await errors}");
        return await output;
    }
}
