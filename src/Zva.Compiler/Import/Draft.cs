using System.Globalization;
using System.Text;
using Zva.Compiler.Diagnostics;
using Zva.Dsl.Text;

namespace Zva.Compiler.Import;

/// <summary>The model that a reader is writing, with the origin of each line, and the problems that it has found.</summary>
/// <param name="file">The first of the user's files.</param>
internal sealed class Draft(SourceFile file)
{
    private const int Width = 120;

    private readonly StringBuilder text = new();
    private readonly List<Origin> origins = [];
    private readonly List<CompileDiagnostic> found = [];
    private readonly HashSet<(Origin, Problem)> reported = [];
    private int errors, reserved;

    public Names Names { get; } = new();

    /// <summary>A user's text on one line, without anything that could end a comment, or steer a terminal or an editor.</summary>
    public static string OneLine(string words) => string.Join(' ', string.Concat(words.Select(c =>
        char.IsWhiteSpace(c) || char.GetUnicodeCategory(c) is UnicodeCategory.Control or UnicodeCategory.Format ? ' ' : c))
        .Split(' ', StringSplitOptions.RemoveEmptyEntries));

    /// <summary>Starts the model, with a comment that names its files. Without a name, it has that of the first.</summary>
    public void Header(string format, IEnumerable<SourceFile> files, string? name = null, string? label = null)
    {
        Comment($"Imported from {string.Join(", ", files.Select(each => Path.GetFileName(each.Path)).Distinct())} ({format}).");
        Comment(label);
        Write($"model {Names.Plain(name ?? Path.GetFileNameWithoutExtension(file.Path))}", file.Start);
    }

    /// <summary>
    /// Adds a line of code, which is wrapped if it is long. Its label follows it, or stands above it if there is no room.
    /// </summary>
    public void Write(string code, Origin origin, string? label = null)
    {
        label = OneLine(label ?? "");
        if (label.Length > 0 && code.Length + label.Length + 5 <= Width)
        {
            Add($"{code}  // {label}", origin);
            return;
        }

        Comment(label);
        Wrap("", "    ", code, origin);
    }

    /// <summary>Counts code that is to be written later, so that a reader stops as soon as the model is too long.</summary>
    public string Reserve(string code, Origin origin) =>
        (reserved += code.Length) <= Limits.Characters ? code : throw Fatal(origin, Problems.TooLong());

    /// <summary>Adds any text as a comment, unless it is empty.</summary>
    public void Comment(string? words) => Wrap("// ", "// ", OneLine(words ?? ""), file.Start);

    /// <summary>Adds an empty line, unless there is one.</summary>
    public void Gap()
    {
        if (text.Length > 1 && text[^2] != '\n')
        {
            Add("", file.Start);
        }
    }

    /// <summary>Notes a warning, unless there are very many of its kind.</summary>
    public void Warn(Origin origin, Problem problem)
    {
        if (found.Count(each => each.Code == problem.Code) < Limits.Errors)
        {
            Report(origin, problem, isError: false);
        }
    }

    /// <summary>Notes an error, so that the reader can look for more.</summary>
    /// <exception cref="CompileException">There are too many.</exception>
    public void Error(Origin origin, Problem problem)
    {
        if (Report(origin, problem, isError: true) && ++errors == Limits.Errors)
        {
            StopOnErrors();
        }
    }

    /// <summary>The exception for an error that the reader cannot go on from, with those before it.</summary>
    public CompileException Fatal(Origin origin, Problem problem)
    {
        Report(origin, problem, isError: true);
        return new([.. found]);
    }

    /// <exception cref="CompileException">An error has been noted.</exception>
    public void StopOnErrors()
    {
        if (errors > 0)
        {
            throw new CompileException([.. found]);
        }
    }

    /// <exception cref="CompileException">An error has been noted.</exception>
    public (string Text, SourceMap Map) Finish()
    {
        StopOnErrors();
        return (text.ToString(), new(file, origins, [.. found]));
    }

    /// <summary>Where to end a line: between operands if that leaves it half full, and otherwise between any words.</summary>
    private static int Break(ReadOnlySpan<char> words, int room)
    {
        var line = words[..(room + 1)];
        int best = Math.Max(Math.Max(line.LastIndexOf(" or "), line.LastIndexOf(" and ")), line.LastIndexOf(", ") + 1);
        return best > room / 2 ? best
            : line.LastIndexOf(' ') is > 0 and int last ? last
            : words.IndexOf(' ') is > 0 and int next ? next : words.Length;
    }

    private bool Report(Origin origin, Problem problem, bool isError)
    {
        bool isNew = reported.Add((origin, problem));
        if (isNew)
        {
            found.Add(new(problem.Code, problem.Message, isError, origin));
        }

        return isNew;
    }

    private void Wrap(string first, string later, ReadOnlySpan<char> words, Origin origin)
    {
        for (string start = first; words.Length > 0; start = later)
        {
            int room = Width - start.Length;
            int end = words.Length <= room ? words.Length : Break(words, room);
            Add(string.Concat(start, words[..end]), origin);
            words = words[end..].TrimStart(' ');
        }
    }

    private void Add(string line, Origin origin)
    {
        text.Append(line).Append('\n');
        origins.Add(origin);
        if (text.Length > Limits.Characters)
        {
            throw Fatal(origin, Problems.TooLong());
        }
    }
}
