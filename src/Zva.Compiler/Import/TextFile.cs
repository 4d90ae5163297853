using System.Text;
using System.Text.Unicode;
using Zva.Dsl.Text;

namespace Zva.Compiler.Import;

/// <summary>Reads a file or a pipe, in whichever encoding it was saved.</summary>
internal static class TextFile
{
    /// <summary>More than the longest text that the compiler takes needs in any encoding.</summary>
    private const int MostBytes = (4 * Limits.Characters) + 8;

    /// <exception cref="IOException">It cannot be read, or is too large.</exception>
    /// <exception cref="UnauthorizedAccessException">It may not be read.</exception>
    public static string Read(string path)
    {
        if (Directory.Exists(path))
        {
            throw new IOException("It is a folder.");
        }

        // A pipe's length is not known beforehand.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        var read = new MemoryStream();
        byte[] block = new byte[1 << 14];
        while (read.Length <= MostBytes && stream.Read(block) is > 0 and int count)
        {
            read.Write(block, 0, count);
        }

        byte[] bytes = read.Length <= MostBytes
            ? read.ToArray()
            : throw new IOException($"It is larger than the limit of {MostBytes / 1_000_000} MB.");
        return XmlEncoding(bytes)?.GetString(bytes) ?? TextDecoder.Decode(bytes);
    }

    /// <summary>
    /// What XML says of its own encoding. Editors save as UTF-8 without changing the declaration, so valid UTF-8 overrules it.
    /// </summary>
    private static Encoding? XmlEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [(byte)'<', 0, not 0, ..] => Encoding.Unicode,
        [0, (byte)'<', ..] => Encoding.BigEndianUnicode,
        _ when bytes.StartsWith("<?xml"u8) && !Utf8.IsValid(bytes)
            && Encoding.Latin1.GetString(bytes[..Math.Max(0, bytes.IndexOf("?>"u8))]).Split("encoding") is [_, var rest]
            && rest.Split('"', '\'') is [_, var name, ..] => CodePagesEncodingProvider.Instance.GetEncoding(name),
        _ => null,
    };
}
