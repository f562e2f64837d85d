using System.Buffers;

namespace DependenceMonitor.Cli;

/// <summary>
/// Splits lines into cells, as RFC 4180 has it and as exports bend it: rows of any length, spaces around quotes, and a
/// quote inside a bare cell (5" pipe), which is only a character.
/// </summary>
internal sealed class DelimitedRows(string name, LineReader lines, char delimiter)
{
    private readonly ArrayBufferWriter<char> _quoted = new();
    private readonly Row _row = new();

    /// <summary>The rows that are not blank. Each is valid until the next.</summary>
    public IEnumerable<Row> Read()
    {
        while (ReadRow())
        {
            if (!_row.IsBlank)
            {
                yield return _row;
            }
        }
    }

    private bool ReadRow()
    {
        if (!lines.TryRead(out var rest))
        {
            return false;
        }

        _row.Start(lines.Number);
        while (_row.Count < InputLimits.Columns)
        {
            rest = rest.TrimStart(' ');
            var quoted = rest is ['"', ..];
            rest = quoted ? ReadQuoted(rest[1..]) : rest;
            var end = rest.IndexOf(delimiter);
            var bare = end < 0 ? rest : rest[..end];
            if (quoted)
            {
                if (!bare.IsWhiteSpace() && lines.Number > _row.Line)
                {
                    // The quote that seemed to close the cell opens one in a later row, and rows lie between.
                    throw Unclosed();
                }

                // The closing quote is kept if text follows it, so that "12"5 cannot pass for a number.
                _quoted.Write(bare.IsWhiteSpace() ? "" : $"\"{bare}");
            }

            _row.Add(quoted ? _quoted.WrittenSpan : bare);
            if (end < 0)
            {
                return true;
            }

            rest = rest[(end + 1)..];
        }

        throw new UsageException(
            $"{name} line {_row.Line} has more than the limit of {TerminalText.Count(InputLimits.Columns, "column")}. "
            + "Give a table with a row for each time.");
    }

    /// <summary>
    /// Gathers a quoted cell, over several lines if need be, and gives what follows its closing quote.
    /// </summary>
    private ReadOnlySpan<char> ReadQuoted(ReadOnlySpan<char> rest)
    {
        _quoted.ResetWrittenCount();
        while (true)
        {
            var quote = rest.IndexOf('"');
            _quoted.Write(quote < 0 ? rest : rest[..quote]);
            if (quote < 0)
            {
                _quoted.Write("\n");
                if (_row.Characters + _quoted.WrittenCount > InputLimits.LineCharacters || !lines.TryRead(out rest))
                {
                    throw Unclosed();
                }
            }
            else if (rest[(quote + 1)..] is ['"', .. var after])
            {
                _quoted.Write("\"");
                rest = after;
            }
            else
            {
                return rest[(quote + 1)..];
            }
        }
    }

    private UsageException Unclosed() => new(
        $"{name} line {_row.Line}, column {_row.Count + 1}: a quotation mark is never closed. Close it or remove it.");
}
