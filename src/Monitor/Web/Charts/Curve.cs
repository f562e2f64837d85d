using System.Text.Json;

namespace DependenceMonitor.Cli;

/// <summary>A sample's curve, beside what the model and what unrelated series would give. NaN leaves a gap.</summary>
internal sealed record Curve(double[] X, double[] Observed, double[] Model, double[] Unrelated)
{
    public void WriteFields(Utf8JsonWriter json)
    {
        json.WriteNumbers("x", X);
        json.WriteNumbers("observed", Observed);
        json.WriteNumbers("model", Model);
        json.WriteNumbers("unrelated", Unrelated);
    }
}
