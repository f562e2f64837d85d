using DependenceMonitor.Estimation;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>
/// Writes the report of <c>fit</c>: the study's JSON, and the charts of the sample against its best copula.
/// </summary>
internal static class FitReport
{
    /// <summary>The source is for the reader: file names without their folders.</summary>
    /// <exception cref="UsageException">The file cannot be written.</exception>
    public static void Save(string path, FitStudy study, string source, Transform transform, VolatilityFilter filter)
    {
        var ranking = study.Fits.Select((tested, position) => $"{position + 1}. {tested.Fit.Copula}")
            .Prepend($"Kendall's tau is {TerminalText.Number(study.Sample.Kendall)}. The models, best first:");
        ReportPage.Save(path, string.Join(" and ", study.Names), "fit-report.js", ranking, json =>
        {
            json.WriteString("source", source);
            json.WriteString("transform", transform.Name());
            json.WriteString("filter", filter.Name());
            FitJson.WriteFields(json, study);
            json.WriteParameterNames(study.Fits.Select(tested => tested.Fit));
            json.WriteShapeFields(study.Sample, study.Fits[0].Fit.Copula);
            json.WriteStartObject("measureTitles");
            foreach (var measured in study.Measures)
            {
                json.WriteString(measured.Measure.Name, measured.Measure.Title);
            }

            json.WriteEndObject();
        });
    }
}
