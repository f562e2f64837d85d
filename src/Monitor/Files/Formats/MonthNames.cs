namespace DependenceMonitor.Cli;

/// <summary>The months in English, German, French, Spanish, Italian, Portuguese and Dutch.</summary>
internal static class MonthNames
{
    private static readonly string[] Months =
    [
        "january januar jänner janvier enero gennaio janeiro januari",
        "february februar février fevrier febrero febbraio fevereiro februari",
        "march märz maerz mrz mars marzo março maart mrt",
        "april avril abril aprile",
        "may mai mayo maggio maio mei",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august août aout agosto augustus",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember décembre decembre diciembre dicembre dezembro",
    ];

    private static readonly Dictionary<string, int> ByStart = Months
        .SelectMany((names, index) => names.Split(' ').SelectMany(
            name => Enumerable.Range(3, name.Length - 2).Select(length => (Start: name[..length], Month: index + 1))))
        .Distinct()
        .GroupBy(entry => entry.Start)
        .Where(months => months.Count() == 1)
        .ToDictionary(months => months.Key, months => months.First().Month, StringComparer.OrdinalIgnoreCase);

    /// <summary>The month, from 1, whose name starts with these letters; 0 if none or several do.</summary>
    public static int Find(string start) => ByStart.GetValueOrDefault(start);
}
