using System.Globalization;
using Antlr4.Runtime;
using Zva.Dsl.Diagnostics;
using Zva.Dsl.Grammar;
using Zva.Dsl.Text;
using static Zva.Dsl.Grammar.ZvaParser;

namespace Zva.Dsl.Syntax;

/// <summary>Where the parser could not go on.</summary>
/// <param name="At">The position of the token that does not fit.</param>
/// <param name="Rule">The innermost rule, or null after a whole declaration.</param>
/// <param name="Expected">The types of token that the parser was about to demand.</param>
/// <param name="AfterName">Whether the token before was read as a name.</param>
/// <param name="AfterValue">Whether the token before ended a value.</param>
internal sealed record Stop(int At, ParserRuleContext? Rule, IList<int> Expected, bool AfterName, bool AfterValue);

/// <summary>Says what a syntax error most likely is, in the user's terms.</summary>
internal sealed class SyntaxHints(SyntaxTokens tokens)
{
    private const int End = TokenConstants.EOF;
    private const string FamilyForm = "Write a family as in 'Group(g in 1..8)', and a number of units as in 'Disk[8]'.";

    private static readonly string[] Declarations =
        ["const", "param", "rarity", "let", "component", "crew", "var", "failure", "event", "link", "down", "estimator", "measure"];

    private static readonly string[] ComponentClauses =
        ["fail", "repair", "mttf", "mtbf", "mttr", "active", "dormancy", "unreliability", "reliability", "availability"];
    private static readonly string[] TransitionClauses = ["when", "rate", "after", "every", "immediately", "set", "with", "otherwise"];
    private static readonly string[] Connectives =
        ["and", "or", "then", "else", "by", "together", "when", "using", "before", "until", "within", "per", "from"];

    private HashSet<string>? declared;

    /// <summary>The words that follow a declaring keyword anywhere in the text.</summary>
    private HashSet<string> Declared => declared ??=
        [.. tokens.All.Where(token => tokens[token.TokenIndex - 1].Type is not DOWN and var before && IsDeclarationKeyword(before))
            .Select(tokens.Text)];

    public static bool IsDeclarationKeyword(int type) => type is CONST or PARAM or RARITY or LET or COMPONENT or CREW or VAR
        or FAILURE or EVENT or LINK or DOWN or ESTIMATOR or MEASURE or MODEL;

    public static bool IsWord(int type) => type is >= ACTIVE and <= NAME;

    /// <summary>Whether a number, a comma and a number stand at this comma with no space between them.</summary>
    public static bool IsCommaInNumber(SyntaxTokens tokens, int at) =>
        tokens[at].Type == COMMA && tokens[at - 1].Type == NUMBER && tokens[at + 1].Type == NUMBER
        && tokens.TouchesNext(at - 1) && tokens.TouchesNext(at);

    public static SyntaxException DecimalComma(SyntaxTokens tokens, int at) => new(
        tokens.Span(tokens[at - 1], tokens[at + 1]), Problems.DecimalComma(tokens.Text(tokens[at - 1]), tokens.Text(tokens[at + 1])), at);

    /// <summary>Whether a declaration seems to start here, and not a keyword that serves as a name.</summary>
    public static bool StartsDeclaration(SyntaxTokens tokens, int at) =>
        IsDeclarationKeyword(tokens[at].Type) && (tokens.StartsLine(at) || tokens[at - 1].Type is RBRACE or SEMI)
        && (tokens[at].Type == DOWN
            ? tokens[at + 1].Type == WHEN
            : tokens[at + 1].Type is not (AND or OR or THEN or ELSE) && (IsWord(tokens[at + 1].Type) || tokens[at + 1].Type == NUMBER));

    public SyntaxException Explain(Stop stop)
    {
        int at = stop.At;
        if (tokens[at].Type is UNEXPECTED or TILDE)
        {
            return Blame(at, Character(tokens.CharacterAt(tokens[at])));
        }

        if (IsCommaInNumber(tokens, at) || IsCommaInNumber(tokens, --at))
        {
            return DecimalComma(tokens, at);
        }

        if (stop.AfterName && IsKeywordTakenAsName(at))
        {
            return Missing(at, stop.AfterValue ? "a value" : "a name", Hints.ForTiming(Text(at - 1), Text(at)));
        }

        return stop.Rule switch
        {
            AtomContext { ChildCount: 0 } => MissingValue(stop.At),
            NameContext or NodeContext when tokens[stop.At].Type is IF or NOT => Blame(stop.At, Problems.Reserved(Text(stop.At))),
            NameContext { Parent: FamilyContext } => Missing(stop.At, "the name of an index", FamilyForm),
            NameContext or NodeContext => Missing(stop.At, "a name"),
            _ => (stop.AfterValue ? AfterValue(stop) : null) ?? InContext(stop),
        };
    }

    private static Problem Character(string character)
    {
        int code = character.Length == 2 ? char.ConvertToUtf32(character, 0) : character[0];
        bool isVisible = CharUnicodeInfo.GetUnicodeCategory(character, 0)
            is not (>= UnicodeCategory.SpaceSeparator and <= UnicodeCategory.PrivateUse
            or UnicodeCategory.OtherNotAssigned or UnicodeCategory.NonSpacingMark);
        string point = "U+" + code.ToString("X4", CultureInfo.InvariantCulture);
        return Problems.UnexpectedCharacter(!isVisible ? point : code < 0x80 ? $"'{character}'" : $"'{character}' ({point})", character switch
        {
            "&" or "∧" => "Write 'and'.",
            "|" or "∨" => "Write 'or'.",
            "~" or "¬" => "Write 'not'.",
            "÷" => "Write '/'.",
            "…" => "Write '..' for a range.",
            "?" => "Write 'if C then A else B'.",
            "#" => "A comment starts with '//'.",
            "ⁿ" or "ⁱ" => "Write an exponent other than a number with '^'.",
            "\0" => "If the file is UTF-16, save it with a byte order mark, or as UTF-8.",
            _ when code is (>= 0x80 and <= 0xFF) or 0xFFFD => "Remove it, or if it is not what you typed, save the file as UTF-8.",
            _ => null,
        });
    }

    private static string Describe(int type) => type switch
    {
        End => "the end of the text",
        MINUS or DASH => "'--'",
        MINUS_ASSIGN => "'-='",
        _ => ZvaLexer.DefaultVocabulary.GetLiteralName(type) ?? "a name",
    };

    private static string[]? ClausesOf(ParserRuleContext? rule) =>
        rule is ComponentBodyContext ? ComponentClauses : rule is TransitionBodyContext ? TransitionClauses : null;

    // In "param x = param y = 1" the second keyword is read as a value, and the parser stops only at "y".
    private bool IsKeywordTakenAsName(int at) => tokens[at].Type switch
    {
        NAME or UNIT => false,
        DOWN => tokens[at + 1].Type == WHEN,
        _ => StartsDeclaration(tokens, at) || (!Declared.Contains(Text(at)) && !NamesMeasure(at)),
    };

    private bool NamesMeasure(int at) => at == 0 || (tokens[at - 1].Type == ASSIGN && tokens[at - 3].Type == MEASURE);

    private SyntaxException MissingValue(int at) => (tokens.TouchesNext(at - 1) ? tokens[at - 1].Type : End, tokens[at].Type) switch
    {
        (_, IF or NOT or BANG) => Blame(at, Problems.NeedsParentheses(Text(at))),
        (TIMES, TIMES) => Pair(at - 1, "^", "raise to a power"),
        (LT, GT) => Pair(at - 1, "!=", "test for a difference"),
        (EQ, ASSIGN) or (NE, ASSIGN) => Pair(at - 1, Text(at - 1), "compare"),
        _ => Missing(at, "a value"),
    };

    private SyntaxException? AfterValue(Stop stop)
    {
        int at = stop.At, type = tokens[at].Type;
        if (type is ASSIGN or UNTIL && stop.Rule is ArgumentsContext call && Hints.IsLaw(Text(call.Start.TokenIndex - 1)))
        {
            return Blame(call.Start.TokenIndex - 1, Problems.MisplacedLaw(Text(call.Start.TokenIndex - 1)));
        }

        if (type == ASSIGN && stop.Rule is not RangeContext)
        {
            return tokens[at + 1].Type is LT or GT && tokens.TouchesNext(at)
                ? Pair(at, Text(at + 1) + "=", "compare")
                : Blame(at, Problems.WrongOperator("=", "==", "compare"));
        }

        if (type is >= EQ and <= GE && stop.Rule is not (RangeContext or FamilyContext))
        {
            return Blame(at, Problems.ChainedComparison());
        }

        if (type == LBRACKET && stop.AfterName)
        {
            return Missing(at, "'(' or an operator", "Write a member of a family with parentheses, as in 'Group(3)'.");
        }

        if (type is not (NAME or UNIT or NUMBER or LPAREN) || tokens.StartsLine(at) || stop.Rule is RangeContext)
        {
            return null;
        }

        if (type == NAME && !Declared.Contains(Text(at)))
        {
            string[] keywords = [.. ClausesOf(stop.Rule) ?? [], .. Connectives];
            string[] units = tokens[at - 1].Type == NUMBER ? [.. Unit.Names] : [];
            string? remedy = (units.Length > 0 || Unit.Short.ContainsKey(Text(at)) ? Hints.ForUnit(Text(at)) : null)
                ?? (ClausesOf(stop.Rule) is null ? null : Hints.ForClause(Text(at), stop.Rule is TransitionBodyContext))
                ?? Problems.Suggest(Text(at), [.. keywords, .. units]);
            if (remedy is not null || (units.Length > 0 && !StartsValue(at + 1)))
            {
                remedy ??= "The units run from 'second' to 'year', and from 'bit' to 'PB' or 'PiB'. There are also 'fit' and '%'.";
                return Blame(at, Problems.Expected($"an operator{(units.Length > 0 ? ", a unit" : "")} or a keyword", Found(at), remedy));
            }

            if (StartsValue(at + 1) && ClausesOf(stop.Rule) is not null)
            {
                return null;
            }
        }

        return tokens[at - 1].Type == PERCENT
            ? Blame(at - 1, Problems.NoRemainder())
            : Blame(at, Problems.MissingOperator(Text(at - 1), Text(at)));
    }

    private SyntaxException InContext(Stop stop)
    {
        int at = stop.At, type = tokens[at].Type;
        if (stop.Rule is null && stop.Expected.Count == 0)
        {
            return Blame(at, Problems.NotA("a declaration", Found(at), Text(at), Declarations));
        }

        if (ClausesOf(stop.Rule) is { } clauses && stop.Rule!.ChildCount > 0)
        {
            string line = Numeral.Of(tokens.Span(stop.Rule.Start).Line);
            string? hint = Hints.ForClause(Text(at), stop.Rule is TransitionBodyContext);
            return type == End || StartsDeclaration(tokens, at) ? Missing(at, "'}'", $"Close the '{{' on line {line}.")
                : type == COMMA ? Missing(at, "a clause or '}'", "Separate clauses with spaces or ';'.")
                : Blame(at, Problems.NotA("a clause here", Found(at), Text(at), clauses, hint));
        }

        if (stop.Rule is RangeContext { Parent: VariableContext } && tokens[at - 2].Type == COLON && Hints.ForType(Text(at - 1)) is { } way)
        {
            return new(tokens.Span(tokens[at - 1]), Problems.Expected("a range", Found(at - 1), way), at);
        }

        string what = stop.Rule is CrewContext ? "'priority' or 'shared'"
            : stop.Rule is ValueContext && stop.Expected.Contains(NAME) ? "'int'"
            : Problems.Alternatives([.. stop.Expected.Select(Describe).Distinct()]);
        return Missing(at, what, stop.Rule switch
        {
            ArgumentsContext or AtomContext or SizeContext or DelayContext => null,
            ExprContext => "Write 'if C then A else B'.",
            RangeContext => "Write a range as in '1..8'.",
            TransitionClauseContext => "Write an outcome as in 'with 10% set lost = 1', or 'otherwise set lost = 0'.",
            FamilyContext => FamilyForm,
            EdgeContext => "Write a link as in 'a -- b'.",
            DownContext => "Write 'down when' and a condition.",
            VariableContext => "Write a variable as in 'var mode: 0..2 = 0'.",
            OptionContext or EstimatorContext => "Write options as in 'bfb(bias = 0.7, runs = 1000)'.",
            ComponentBodyContext or TransitionBodyContext => "Put the clauses in braces.",
            _ => null,
        });
    }

    private bool StartsValue(int at) => tokens[at].Type is NAME or NUMBER or LPAREN && !tokens.StartsLine(at);

    /// <summary>Blames the token before, if the one found is only the start of the next declaration.</summary>
    private SyntaxException Missing(int at, string what, string? remedy = null)
    {
        bool isNext = at > 0 && (tokens[at].Type == End || StartsDeclaration(tokens, at));
        string wanted = isNext ? $"{what} after {Found(at - 1)}" : what;
        return new(tokens.Span(tokens[isNext ? at - 1 : at]), Problems.Expected(wanted, Found(at), remedy), at);
    }

    private SyntaxException Pair(int at, string meant, string purpose) =>
        new(tokens.Span(tokens[at], tokens[at + 1]), Problems.WrongOperator(Text(at) + Text(at + 1), meant, purpose), at);

    private SyntaxException Blame(int at, Problem problem) => new(tokens.Span(tokens[at]), problem, at);

    private string Found(int at) => tokens[at].Type == End ? Describe(End) : Problems.Quote(Text(at));

    private string Text(int at) => tokens.Text(tokens[at]);
}
