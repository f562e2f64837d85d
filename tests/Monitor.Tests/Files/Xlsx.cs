using System.Security;

namespace DependenceMonitor.Cli.Tests;

/// <summary>Writes the least of a workbook that a spreadsheet program opens.</summary>
internal static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>A cell is a number, a date, null, text, or an error if its text starts with #.</summary>
    public static byte[] Of(params (string Name, object?[][] Rows)[] sheets) => Reading.Zip(
    [
        ("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
            + string.Concat(sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'/>"))
            + "</sheets></workbook>"),
        ("xl/_rels/workbook.xml.rels",
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + string.Concat(sheets.Select((_, i) =>
                $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i + 1}.xml'/>"))
            + "</Relationships>"),
        ("xl/styles.xml", $"<styleSheet xmlns='{Main}'><cellXfs count='2'><xf numFmtId='0'/>"
            + "<xf numFmtId='22' applyNumberFormat='1'/></cellXfs></styleSheet>"),
        .. sheets.Select((sheet, i) => ($"xl/worksheets/sheet{i + 1}.xml",
            $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(sheet.Rows.Select(Row))}</sheetData></worksheet>")),
    ]);

    private static string Row(object?[] values, int index)
    {
        var cells = values.Select((value, column) => Cell(value, $"{(char)('A' + column)}{index + 1}"));
        return values.Length == 0 ? "" : $"<row r='{index + 1}'>{string.Concat(cells)}</row>";
    }

    private static string Cell(object? value, string place) => value switch
    {
        null => "",
        DateTime time => $"<c r='{place}' s='1'><v>{time.ToOADate()}</v></c>",
        string and ['#', ..] => $"<c r='{place}' t='e'><v>{value}</v></c>",
        string text => $"<c r='{place}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        _ => $"<c r='{place}'><v>{value}</v></c>",
    };
}
