using System.Collections;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>Reads <c>DEPMON_*</c> variables as settings. Two underscores step into a section.</summary>
internal static class EnvironmentSettings
{
    private const string Prefix = "DEPMON_";

    public static IReadOnlyDictionary<string, string> OfProcess()
    {
        var variables = new Dictionary<string, string>();
        foreach (DictionaryEntry variable in Environment.GetEnvironmentVariables())
        {
            variables[(string)variable.Key] = (string?)variable.Value ?? "";
        }

        return variables;
    }

    /// <summary>
    /// A variable that names no section of <paramref name="root"/> only earns a warning: the environment is shared, and
    /// may hold a secret under such a name.
    /// </summary>
    public static MapNode Read(IReadOnlyDictionary<string, string> variables, Type root, Action<string> warn)
    {
        var settings = MapNode.Empty;
        var names = variables.Keys.Where(name => name.StartsWith(Prefix, StringComparison.Ordinal));
        foreach (var name in names.Order(StringComparer.Ordinal))
        {
            var text = variables[name];
            if (text.Length == 0 || IsSomeoneElses(name))
            {
                continue;
            }

            var keys = name[Prefix.Length..].ToLowerInvariant().Split("__");
            if (SettingProperty.Find(root, keys[0]) is null)
            {
                if (SettingProperty.Find(typeof(PairSettings), keys[0]) is null)
                {
                    warn($"The environment variable {name} names no setting.");
                    continue;
                }

                keys = ["defaults", .. keys];
            }

            // A variable's name cannot hold the dots of librdkafka's keys.
            keys[^1] = keys is ["kafka", _] ? keys[^1].Replace('_', '.') : keys[^1];
            settings = settings.OverriddenBy(MapNode.Of(keys, new ScalarNode(text, $"environment variable {name}")));
        }

        return settings;
    }

    // Kubernetes sets DEPMON_PORT* and DEPMON_SERVICE_* in every pod beside a service named depmon.
    private static bool IsSomeoneElses(string name) =>
        name.AsSpan(Prefix.Length) is var rest
        && (rest.StartsWith("PORT") || rest.StartsWith("SERVICE_") || rest.StartsWith("TEST_"));
}
