using System.Text;

namespace DependenceMonitor.Cli;

/// <summary>Opens a file as text, in the encoding that it shows or that the user named.</summary>
internal static class TextDecoding
{
    private static readonly string Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!
        .GetString([.. Enumerable.Range(0, 256).Select(code => (byte)code)]);

    public static TextReader Open(InputFile file, string? encodingName)
    {
        var encoding = encodingName is null ? Detect(file) : Named(encodingName);
        return new StreamReader(
            Unpacker.Open(file), encoding, detectEncodingFromByteOrderMarks: true, 16_384, leaveOpen: true);
    }

    private static Encoding Detect(InputFile file)
    {
        var start = Unpacker.Start(Unpacker.Open(file), 512);

        // Digits and separators in UTF-16 have a zero in every other byte, which gives it away without a mark.
        int Zeros(int parity) => start.Where((value, index) => value == 0 && index % 2 == parity).Count();
        var (even, odd) = (Zeros(0), Zeros(1));
        return Math.Abs(even - odd) > start.Length / 4 ? (odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode)
            : Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Windows1252Fallback(file));
    }

    private static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new UsageException(
                $"--encoding {TerminalText.Quote(name)} is not known. Use a name such as utf-8, windows-1251 or "
                + "shift_jis.",
                error);
        }
    }

    /// <summary>
    /// Reads bytes that are not UTF-8 as Windows-1252, however late in the file the first of them comes.
    /// </summary>
    private sealed class Windows1252Fallback(InputFile file) : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters(file);

        private sealed class Letters(InputFile file) : DecoderFallbackBuffer
        {
            private byte[] _bytes = [];
            private int _next;

            public override int Remaining => _bytes.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                file.IsEncodingGuessed = true;
                (_bytes, _next) = (bytesUnknown, 0);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? Windows1252[_bytes[_next++]] : '\0';

            public override bool MovePrevious() => _next > 0 && --_next >= 0;
        }
    }
}
