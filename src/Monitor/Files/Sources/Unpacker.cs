using System.IO.Compression;

namespace DependenceMonitor.Cli;

/// <summary>
/// Tells from a file's first bytes, never its name, whether it is packed or a workbook, and opens it.
/// </summary>
internal static class Unpacker
{
    // Without this switch, a gzip file that was cut short ends early with no error.
    static Unpacker() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    /// <summary>Whether the file is an Excel workbook. One that would unpack to too much is refused.</summary>
    public static bool IsWorkbook(InputFile file)
    {
        var start = Start(file.Rewind(), 4);
        if (!IsZip(start))
        {
            return start is [0xD0, 0xCF, 0x11, 0xE0];
        }

        var stream = file.Rewind();
        using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (!zip.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)))
        {
            return false;
        }

        var limit = InputLimits.Unpacked(stream.Length, InputLimits.WorkbookBytes);
        return zip.Entries.Sum(entry => (double)entry.Length) <= limit
            ? true
            : throw new UsageException($"{TooLarge(file, limit)} Save the sheet as CSV.");
    }

    /// <summary>The bytes of a text file, out of its gzip or zip wrapping if it has one.</summary>
    public static Stream Open(InputFile file)
    {
        var start = Start(file.Rewind(), 4);
        var stream = file.Rewind();
        var unpacked = start is [0x1F, 0x8B, ..] ? new GZipStream(stream, CompressionMode.Decompress, leaveOpen: true)
            : IsZip(start) ? OnlyEntry(file.Name, stream)
            : null;
        var limit = InputLimits.Unpacked(stream.Length, InputLimits.UnpackedBytes);
        return unpacked is null
            ? stream
            : new BoundedStream(unpacked, limit, $"{TooLarge(file, limit)} If it is sound, unpack it first.");
    }

    public static byte[] Start(Stream stream, int count)
    {
        var start = new byte[count];
        return start[..stream.ReadAtLeast(start, count, throwOnEndOfStream: false)];
    }

    private static bool IsZip(byte[] start) => start is [(byte)'P', (byte)'K', 3, 4];

    private static string TooLarge(InputFile file, long limit) =>
        $"{file.Name} unpacks to more than {limit >> 20} MiB, the limit for a file of its size.";

    private static Stream OnlyEntry(string name, Stream stream)
    {
        var entries = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true).Entries
            .Where(entry => entry.Length > 0 && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal))
            .ToList();
        return entries is [var only] ? only.Open() : throw new UsageException(
            $"{name} is an archive of {TerminalText.Count(entries.Count, "file")}, not an Excel workbook. "
            + "Unpack the table from it, or save it as xlsx or CSV.");
    }
}
