using System.Globalization;
using System.Text;
using Antlr4.Runtime;
using Zva.Dsl.Diagnostics;
using Zva.Dsl.Grammar;
using Zva.Dsl.Text;

namespace Zva.Dsl.Syntax;

/// <summary>The tokens of a text, without its comments, and the way back from tokens to what the user wrote.</summary>
internal sealed class SyntaxTokens
{
    private const int LongestExcerpt = 1000;

    private readonly SourceText source;
    private readonly List<IToken> tokens = [];

    public SyntaxTokens(string text, DiagnosticBag diagnostics)
    {
        source = new(text);
        var lexer = new ZvaLexer(new AntlrInputStream(WithPlainNames(text), text.Length), TextWriter.Null, TextWriter.Null);
        IToken token;
        do
        {
            token = lexer.NextToken();
            if (token.Type == ZvaLexer.BLOCK_COMMENT && (Span(token).Length < 4 || !Text(token).EndsWith("*/", StringComparison.Ordinal)))
            {
                diagnostics.Report(source.Span(token.StartIndex, token.StartIndex + 2), Problems.OpenComment());
                IsCutShort = true;
            }
            else if (token.Type == ZvaLexer.DOT && tokens.Count > 0 && tokens[tokens.Count - 1] is CommonToken { Type: ZvaLexer.NUMBER } number
                && number.StopIndex + 1 == token.StartIndex && Text(number).All(char.IsDigit))
            {
                // The lexer cannot take "1." as a number without taking the first dot of "1..3" too.
                number.StopIndex++;
            }
            else if (token.Channel == TokenConstants.DefaultChannel)
            {
                ((CommonToken)token).TokenIndex = tokens.Count;
                tokens.Add(token);
            }
        }
        while (token.Type != TokenConstants.EOF);

        foreach (var name in tokens.Where(IsShortUnit))
        {
            ((CommonToken)name).Type = ZvaLexer.UNIT;
        }

        foreach (int at in tokens.Where(word => word.Type is ZvaLexer.AFTER or ZvaLexer.TILDE).Select(word => word.TokenIndex))
        {
            MarkDelay((CommonToken)this[at], (CommonToken)this[at + 1]);
        }
    }

    /// <summary>Whether a comment that is never closed hides the rest of the text.</summary>
    public bool IsCutShort { get; }

    public IReadOnlyList<IToken> All => tokens;

    /// <summary>The token at a position, or the end of the text for a position outside it.</summary>
    public IToken this[int index] => tokens[index >= 0 && index < tokens.Count ? index : tokens.Count - 1];

    public ITokenStream Stream() => new CommonTokenStream(new ListTokenSource(tokens));

    public string Text(IToken token) => source.Text.Substring(token.StartIndex, End(token) - token.StartIndex);

    public SourceSpan Span(IToken token) => Span(token, token);

    public SourceSpan Span(IToken first, IToken last) => source.Span(first.StartIndex, End(last));

    /// <summary>The whole character at which a token starts, even if it takes two code units.</summary>
    public string CharacterAt(IToken token) =>
        source.Text.Substring(token.StartIndex, char.IsSurrogatePair(source.Text, token.StartIndex) ? 2 : 1);

    /// <summary>Whether nothing stands between a token and the next.</summary>
    public bool TouchesNext(int index) => index >= 0 && End(this[index]) == this[index + 1].StartIndex;

    public bool StartsLine(int index) => index == 0 || Span(this[index - 1]).EndLine < Span(this[index]).Line;

    /// <summary>Some tokens on one line, with one space wherever the text has a gap. A very long stretch is cut short.</summary>
    public string Excerpt(IToken first, IToken last)
    {
        var excerpt = new StringBuilder(Text(first));
        for (int i = first.TokenIndex + 1; i <= last.TokenIndex; i++)
        {
            if (excerpt.Length > LongestExcerpt)
            {
                return excerpt.Append(" ...").ToString();
            }

            excerpt.Append(TouchesNext(i - 1) ? "" : " ").Append(source.Text, tokens[i].StartIndex, End(tokens[i]) - tokens[i].StartIndex);
        }

        return excerpt.ToString();
    }

    /// <summary>Where 'after' is a name, neither a number nor another name can follow it.</summary>
    private void MarkDelay(CommonToken after, CommonToken next)
    {
        if (after.Type == ZvaLexer.AFTER && this[after.TokenIndex - 1].Type is ZvaLexer.FAIL or ZvaLexer.REPAIR
            && next.Type is ZvaLexer.NAME or ZvaLexer.NUMBER)
        {
            after.Type = ZvaParser.DELAY;
        }

        if (next.Type == ZvaLexer.NAME && this[next.TokenIndex + 1].Type == ZvaLexer.LPAREN)
        {
            next.Type = ZvaParser.LAW;
        }
    }

    private bool IsShortUnit(IToken token) => token.Type == ZvaLexer.NAME
        && this[token.TokenIndex - 1].Type is ZvaLexer.NUMBER or ZvaLexer.SUPERSCRIPT or ZvaLexer.PER
        && this[token.TokenIndex + 1].Type is not (ZvaLexer.LPAREN or ZvaLexer.DOT)
        && Unit.Short.ContainsKey(Text(token));

    private static int End(IToken token) => token.Type == TokenConstants.EOF ? token.StartIndex : token.StopIndex + 1;

    /// <summary>The text with a Q, which no keyword or number holds, for each code unit of a name outside ASCII.</summary>
    private static char[] WithPlainNames(string text)
    {
        char[] plain = text.ToCharArray();
        for (int i = 0; i < plain.Length; i++)
        {
            if (plain[i] < 0x80)
            {
                continue;
            }

            var category = CharUnicodeInfo.GetUnicodeCategory(text, i);
            bool continuesName = i > 0 && (char.IsLetter(plain[i - 1]) || plain[i - 1] is '_' or (>= '0' and <= '9'))
                && (category is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark or UnicodeCategory.DecimalDigitNumber
                    || plain[i] is >= '₀' and <= '₉');

            // A raised n is a letter to Unicode, but an exponent to the reader.
            if ((category <= UnicodeCategory.OtherLetter && plain[i] is not ('ⁿ' or 'ⁱ')) || continuesName)
            {
                plain[i] = 'Q';
                if (char.IsSurrogatePair(text, i))
                {
                    plain[++i] = 'Q';
                }
            }
        }

        return plain;
    }
}
