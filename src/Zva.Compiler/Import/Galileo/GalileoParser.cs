using System.Globalization;
using System.Text.RegularExpressions;
using Zva.Compiler.Diagnostics;
using static Zva.Compiler.Import.Problems;

namespace Zva.Compiler.Import.Galileo;

/// <summary>Reads the statements of a Galileo file.</summary>
internal sealed partial class GalileoParser(Draft draft)
{
    private const int MostPhases = 1000;

    private static readonly Dictionary<string, Kind> Gates = new()
    {
        ["and"] = Kind.And,
        ["or"] = Kind.Or,
        ["csp"] = Kind.Spare,
        ["wsp"] = Kind.Spare,
        ["hsp"] = Kind.Spare,
        ["spare"] = Kind.Spare,
        ["fdep"] = Kind.Dependency,
        ["seq"] = Kind.Sequence,
        ["mutex"] = Kind.Mutex,
    };

    private static readonly string[] Attributes =
        ["lambda", "prob", "dorm", "phases", "interval", "repair", "res", "shape", "rate", "mean", "stddev", "cov", "repl"];

    public List<Element> Elements { get; } = [];

    public Token? Top { get; private set; }

    public static bool Suits(string text) => TopLevel().IsMatch(text);

    public void Read(SourceFile file)
    {
        var statement = new List<Token>();
        foreach (var match in Tokens().EnumerateMatches(file.Text))
        {
            var (text, origin) = (file.Text.Substring(match.Index, match.Length), file.At(match.Index, match.Index + match.Length));
            bool isQuoted = text[0] is '"' or '“' or '„' or '”';
            if (isQuoted ? text is not [_, .., '"' or '”' or '“'] : text is ['/', '*', ..] and not [_, _, .., '*', '/'])
            {
                throw draft.Fatal(origin with { Length = 1 }, Malformed($"This {(isQuoted ? "quote" : "comment")} is never closed. Close it."));
            }

            if (text == ";")
            {
                Statement(statement);
                statement.Clear();
            }
            else if (text is not ['/', '/' or '*', ..])
            {
                statement.Add(new(isQuoted ? text[1..^1] : text, origin, isQuoted));
            }
        }

        if (statement.Count > 0)
        {
            draft.Error(statement[^1].Origin, Malformed("The file ends within a statement. Add ';', or see whether it was cut short."));
        }
    }

    private static bool Is(Token token, string word) => !token.IsQuoted && token.Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private void Statement(List<Token> words)
    {
        switch (words)
        {
            case []:
                break;
            case [var first, var name] when Is(first, "toplevel") && Top is null:
                Top = name;
                break;
            case [var first, ..] when Is(first, "toplevel"):
                draft.Error(first.Origin, Malformed("'toplevel' stands once, with one name and a ';'."));
                break;
            case [var first, _] when Is(first, "param"):
                draft.Error(first.Origin, Unsupported("A parameter without a value", "Write a number in its place."));
                break;
            case [var name, var type, var sign, var chance, .. var inputs] when Is(type, "pdep") && Is(sign, "="):
                Add(new(name, Kind.Dependency) { Amount = Number("prob", chance) }, inputs);
                break;
            case [var name, _, var sign, ..] when Is(sign, "="):
                Event(new(name, Kind.Event), words[1..]);
                break;
            case [var name, { IsQuoted: false } type, .. var inputs]:
                Add(Gate(name, type, inputs.Count), inputs);
                break;
            default:
                draft.Error(words[0].Origin,
                    Malformed($"{Quote(words[0].Text)} needs a gate's type such as 'and', or a rate such as 'lambda=1'."));
                break;
        }
    }

    private void Add(Element element, List<Token> inputs)
    {
        if (inputs.FindIndex(input => Is(input, "=")) is >= 0 and var sign)
        {
            draft.Error(inputs[sign].Origin,
                Malformed($"'=' cannot stand among the inputs of {Quote(element.Name)}. Is a ';' missing before it?"));
        }

        element.Listed.AddRange(inputs);
        Elements.Add(element);
    }

    private Element Gate(Token name, Token type, int inputs)
    {
        string word = type.Text.ToLowerInvariant();
        if (Priority().Match(word) is { Success: true, Groups: var priority })
        {
            return new(name, priority[1].Value == "pand" ? Kind.Pand : Kind.Por) { IsExclusive = priority[2].Value is "<" or "-excl" };
        }

        if (Vote().Match(word) is { Success: true, Groups: var vote })
        {
            int count = int.Parse(vote["k"].Value, CultureInfo.InvariantCulture);
            if (count < 1 || count > inputs || (vote["n"].Success && int.Parse(vote["n"].Value, CultureInfo.InvariantCulture) != inputs))
            {
                draft.Error(type.Origin,
                    BadValue("The vote", type.Text, FormattableString.Invariant($"from 1of{inputs} to {inputs}of{inputs}")));
            }

            return new(name, Kind.Vote) { Count = count };
        }

        if (Inspection().Match(word) is { Success: true, Groups: var inspection })
        {
            double phases = inspection[1].Length == 0 ? 0 : Number("phases", type with { Text = inspection[1].Value });
            return new(name, Kind.Inspection) { Count = (int)phases, Amount = Number("rate", type with { Text = inspection[2].Value }) };
        }

        if (!Gates.TryGetValue(word, out var kind))
        {
            const string Types = "Use and, or, KofN, pand, por, wsp, fdep, pdep=P, seq, mutex or insp.";
            draft.Error(type.Origin, Unsupported($"The type {Quote(type.Text)}", Suggest(word, [.. Gates.Keys, "pand", "por"]) ?? Types));
        }

        return new(name, kind);
    }

    private void Event(Element element, List<Token> words)
    {
        Elements.Add(element);
        foreach (var triple in words.Chunk(3))
        {
            string key = triple[0].Text.ToLowerInvariant();
            if (triple is not [_, var sign, var value] || !Is(sign, "="))
            {
                draft.Error(triple[0].Origin,
                    Malformed($"Expected an attribute such as 'dorm=0' or a ';', but found {Quote(triple[0].Text)}."));
                return;
            }

            if (!Attributes.Contains(key))
            {
                string remedy = Suggest(key, Attributes) ?? "Remove it.";
                draft.Error(triple[0].Origin, Unsupported($"The attribute {Quote(triple[0].Text)}", remedy));
            }
            else if (!element.Attributes.TryAdd(key, (Number(key, value), triple[0].Origin)))
            {
                draft.Error(triple[0].Origin, Malformed($"'{key}' is given twice. Keep one."));
            }
        }
    }

    private double Number(string key, Token token)
    {
        static double Parse(string text) =>
            double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
        double value = token.Text.Split('/') is [var above, var below] ? Parse(above) / Parse(below) : Parse(token.Text);
        var (holds, rule) = key switch
        {
            "prob" or "res" or "cov" => (value is >= 0 and <= 1, "a number from 0 to 1"),
            "phases" or "repl" => (value is >= 1 and <= MostPhases && double.IsInteger(value), $"a whole number from 1 to {MostPhases}"),
            "interval" => (value >= 0 && double.IsInteger(value), "a whole number from 0"),
            "shape" or "rate" or "stddev" => (value > 0, "a number above 0"),
            "mean" => (true, "a number"),
            _ => (value >= 0, "a number from 0"),
        };
        if (holds && double.IsFinite(value))
        {
            return value;
        }

        draft.Error(token.Origin, BadValue($"'{key}'", token.Text, token.Text.Contains(',') ? $"{rule}, with a point for a comma" : rule));
        return 1;
    }

    /// <summary>A comment, a quoted name, a type that holds '=', a sign, or a bare word.</summary>
    [GeneratedRegex(
        """//[^\r\n\u0085\u2028\u2029]*|/\*[\s\S]*?(?:\*/|\z)|"[^"\r\n]*"?|[“„”][^“”"\r\n]*[“”"]?|p(?:and|or)<=|[;=]"""
        + """|(?:(?!//|/\*)[^\s;="“„”\u001A\u200B\uFEFF])+""")]
    private static partial Regex Tokens();

    [GeneratedRegex(@"^\s*toplevel\s", RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex TopLevel();

    [GeneratedRegex("^(pand|por)(<=|<|-incl|-excl)?$")]
    private static partial Regex Priority();

    [GeneratedRegex("^(?:vot(?<k>[0-9]{1,9})|(?<k>[0-9]{1,9})of(?<n>[0-9]{1,9}))$")]
    private static partial Regex Vote();

    [GeneratedRegex("^([0-9]*)insp(.+)$")]
    private static partial Regex Inspection();
}
