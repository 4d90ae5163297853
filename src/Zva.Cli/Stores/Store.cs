using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Zva.Cli.Output;

namespace Zva.Cli.Stores;

/// <summary>
/// A folder that keeps the finished points of a study. Each process adds lines to a file of its own, so none needs a lock, and a line that
/// a kill has torn is never written after. docs/stores.md has the format.
/// </summary>
internal sealed class Store(string folder) : IDisposable
{
    private readonly Dictionary<string, long> lengthsRead = [];
    private FileStream? own;
    private Manifest? claimed;

    public string Folder => folder;

    /// <summary>The copy of the model.</summary>
    public string ModelPath => Path.Join(folder, "study.zva");

    /// <summary>The outcomes of each point that <see cref="Refresh"/> has found.</summary>
    public Dictionary<int, Outcome[]> Points { get; } = [];

    /// <summary>The most shards that a run has divided the study into.</summary>
    public int Shards { get; private set; } = 1;

    private string ManifestPath => Path.Join(folder, "study.json");

    /// <exception cref="CommandException">There is none, or it cannot be read.</exception>
    public Manifest ReadManifest()
    {
        string? text = null;
        Explained(() => text = File.Exists(ManifestPath) ? File.ReadAllText(ManifestPath) : null);
        return text is not null ? Manifest.Parse(text, folder)
            : throw Errors.BadStore(folder, "it holds no study", "Give the folder that --store was given, once a part has started.");
    }

    /// <summary>Makes the store, unless it is there. Shards that start together may all do so.</summary>
    /// <exception cref="CommandException">It belongs to another study, or cannot be written.</exception>
    public void Claim(Manifest study, string model) => Explained(() =>
    {
        claimed = study;
        Directory.CreateDirectory(folder);
        Create(ManifestPath, study.ToBytes());
        if (ReadManifest().Difference(study) is { } other)
        {
            throw Errors.BadStore(folder, $"it holds {other}", "Choose another folder, or give the same model and flags.");
        }

        Create(ModelPath, Encoding.UTF8.GetBytes(model));
    });

    /// <summary>Reads the whole lines that are new. Of two records of a point, the one that was not cut short by time counts.</summary>
    /// <param name="measures">The number of outcomes that a record must have.</param>
    public void Refresh(int measures) => Explained(() =>
    {
        foreach (string path in Directory.GetFiles(folder, "points-*.jsonl").Order(StringComparer.Ordinal))
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            file.Position = lengthsRead.GetValueOrDefault(path);
            var rest = new MemoryStream();
            file.CopyTo(rest);
            var whole = rest.GetBuffer().AsMemory(0, rest.GetBuffer().AsSpan(0, (int)rest.Length).LastIndexOf((byte)'\n') + 1);
            lengthsRead[path] = lengthsRead.GetValueOrDefault(path) + whole.Length;
            foreach (var line in whole.Span.Split((byte)'\n'))
            {
                if (IsSound(whole.Span[line]) && Parse(whole[line]) is var (point, outcomes) && outcomes.Length == measures
                    && !(Points.TryGetValue(point, out var known) && Worth(known).CompareTo(Worth(outcomes)) >= 0))
                {
                    Points[point] = outcomes;
                }
            }

            bool isShard = int.TryParse(Path.GetFileName(path).Split('-').ElementAtOrDefault(3), CultureInfo.InvariantCulture, out int count);
            Shards = Math.Max(Shards, isShard ? count : 1);
        }
    });

    public void Add(Shard shard, int point, Outcome[] outcomes) => Explained(() =>
    {
        var line = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(line))
        {
            json.WriteStartObject();
            json.WriteNumber("point", point);
            json.WriteObjects("outcomes", outcomes, outcome => Write(json, outcome));
            json.Flush();
            json.WriteString("check", claimed!.Check(line.WrittenSpan));
            json.WriteEndObject();
        }

        line.Write("\n"u8);
        string name = FormattableString.Invariant($"points-{shard.Number}-of-{shard.Count}-{Guid.NewGuid():N}.jsonl");
        (own ??= new(Path.Join(folder, name), FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0)).Write(line.WrittenSpan);
    });

    public void Dispose() => own?.Dispose();

    private static (int, double) Worth(Outcome[] outcomes)
    {
        var late = Array.FindAll(outcomes, outcome => outcome.IsOutOfTime);
        return (-late.Length, late.Sum(outcome => outcome.Estimate!.Seconds));
    }

    private static void Create(string path, byte[] bytes)
    {
        try
        {
            if (!File.Exists(path))
            {
                AtomicFile.WriteBytes(path, bytes, overwrite: false);
            }
        }
        catch (IOException) when (File.Exists(path))
        {
            // Another shard was first.
        }
    }

    private static void Write(Utf8JsonWriter json, Outcome outcome)
    {
        if (outcome.Error is { } error)
        {
            json.WriteTexts("error", [error.Code, error.Message, error.Origin, error.Text]);
            json.WriteNumber("line", error.Line);
            json.WriteNumber("column", error.Column);
        }
        else
        {
            json.WritePropertyName("estimate");
            json.WriteRawValue(outcome.Estimate!.ToRecord(), skipInputValidation: true);
        }
    }

    /// <summary>A damaged record is null, so its point is simply made again.</summary>
    private static (int Point, Outcome[] Outcomes)? Parse(ReadOnlyMemory<byte> line)
    {
        static Outcome Read(JsonElement outcome) => outcome.TryGetProperty("error", out var error)
            ? new(null, new(error[0].GetString()!, error[1].GetString()!)
            {
                Origin = error[2].GetString()!,
                Text = error[3].GetString()!,
                Line = outcome.GetProperty("line").GetInt32(),
                Column = Math.Max(1, outcome.GetProperty("column").GetInt32()),
            })
            : new(Estimate.FromRecord(outcome.GetProperty("estimate").GetRawText()), null);
        try
        {
            using var record = JsonDocument.Parse(line);
            return (record.RootElement.GetProperty("point").GetInt32(),
                [.. record.RootElement.GetProperty("outcomes").EnumerateArray().Select(Read)]);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or IndexOutOfRangeException)
        {
            return null;
        }
    }

    private bool IsSound(ReadOnlySpan<byte> line) => line.LastIndexOf(",\"check\":\""u8) is >= 0 and var end
        && Encoding.UTF8.GetString(line[end..]).Contains(claimed!.Check(line[..end]), StringComparison.Ordinal);

    private void Explained(Action work)
    {
        try
        {
            work();
        }
        catch (Exception exception) when (FileErrors.Reason(exception) is { } reason)
        {
            throw Errors.BadStore(folder, reason, "What it holds is kept.");
        }
    }
}
