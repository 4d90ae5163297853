using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Zva.Cli.Output;

namespace Zva.Cli.Stores;

/// <summary>Which study a store holds. docs/stores.md has the format.</summary>
/// <param name="Command">The word after <c>zva</c>.</param>
/// <param name="Model">The SHA-256 of the model's text.</param>
/// <param name="Flags">Each flag that shapes the study, as <c>--name=value</c>, in the order of <see cref="Kept"/>.</param>
internal sealed record Manifest(string Command, string Model, string[] Flags)
{
    /// <summary>The flags that a store keeps. The last two may change from run to run, since they change no finished point.</summary>
    public static readonly string[] Kept =
        ["--measure", "--set", "--vary", "--samples", "--estimator", "--runs", "--precision", "--confidence", "--seed", "--time", "--limit"];

    private const int Version = 1, CheckLength = 16;

    /// <summary>What the import of a fault tree warned of, which the copy of the model no longer shows.</summary>
    public string[] Warnings { get; init; } = [];

    public static string Hash(string model) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(model)));

    /// <exception cref="CommandException">It is not one that this release reads.</exception>
    public static Manifest Parse(string text, string folder)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            JsonElement Member(string name) => document.RootElement.GetProperty(name);
            if (Member("version").GetInt32() > Version)
            {
                throw Errors.BadStore(folder, "it was written by a later release of Zva", "Use that release.");
            }

            string[] Texts(string name) => [.. Member(name).EnumerateArray().Select(text => text.GetString() ?? "")];
            var read = new Manifest(Member("command").GetString()!, Member("model").GetString()!, Texts("flags")) { Warnings = Texts("warnings") };
            return read.Command is "sweep" or "uncertainty" && read.Flags.All(flag => Kept.Contains(NameOf(flag)))
                ? read : throw new FormatException();
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw Errors.BadStore(folder, "its study.json is damaged", "Remove that file, and run the study's own command again.");
        }
    }

    /// <summary>What keeps another study from sharing its points, or null.</summary>
    public string? Difference(Manifest other) => Command != other.Command ? $"a study by 'zva {Command}'"
        : Model != other.Model ? "a study of another model"
        : Kept[..^2].FirstOrDefault(name => !Of(name).SequenceEqual(other.Of(name))) is not { } flag ? null
        : Of(flag).Any() ? $"a study with {string.Join(' ', Of(flag))}" : $"a study without {flag}";

    /// <summary>Ties a record to this study, and shows damage to it.</summary>
    public string Check(ReadOnlySpan<byte> record) =>
        Hash(string.Join('\n', [Command, Model, .. Kept[..^2].SelectMany(Of), Encoding.UTF8.GetString(record)]))[..CheckLength];

    public byte[] ToBytes()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new() { Indented = true }))
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            json.WriteString("command", Command);
            json.WriteString("model", Model);
            json.WriteTexts("flags", Flags);
            json.WriteTexts("warnings", Warnings);
            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }

    private static string? NameOf(string flag) => flag.Split('=', 2) is [var name, _] ? name : null;

    private IEnumerable<string> Of(string name) => Flags.Where(flag => NameOf(flag) == name);
}
