using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using Zva.Dsl.Diagnostics;
using Zva.Dsl.Grammar;
using Zva.Dsl.Text;

namespace Zva.Dsl.Syntax;

/// <summary>Ends the reading of one declaration.</summary>
/// <param name="span">What to blame.</param>
/// <param name="problem">What to say.</param>
/// <param name="resume">The first token at which the next declaration may start, or null if this one was read to its end.</param>
internal sealed class SyntaxException(SourceSpan span, Problem problem, int? resume = null) : Exception(problem.Message)
{
    public SourceSpan Span { get; } = span;

    public Problem Problem { get; } = problem;

    public int? Resume { get; } = resume;
}

/// <summary>The generated parser, made to stop at the first error and at too deep a nesting with a <see cref="SyntaxException"/>.</summary>
internal sealed class StrictParser : ZvaParser
{
    private readonly SyntaxTokens tokens;
    private readonly SyntaxHints hints;
    private int nesting;
    private int nameEnd = -1;
    private int valueEnd = -1;

    public StrictParser(SyntaxTokens tokens)
        : base(tokens.Stream(), TextWriter.Null, TextWriter.Null)
    {
        this.tokens = tokens;
        hints = new(tokens);
        Interpreter.PredictionMode = PredictionMode.SLL;
        ErrorHandler = new Strategy(this);
    }

    public int Position => CurrentToken.TokenIndex;

    /// <summary>Goes to a token, and forgets whatever an error left half read.</summary>
    public void Restart(int position)
    {
        (nesting, nameEnd, valueEnd, Context, State) = (0, -1, -1, null, -1);
        TokenStream.Seek(position);
    }

    /// <summary>Explains why the current token cannot follow a piece that is complete.</summary>
    /// <param name="expected">The end of the text, or nothing where a declaration is due.</param>
    public SyntaxException Surplus(params int[] expected) => hints.Explain(Stop(null, expected));

    public override void EnterRule(ParserRuleContext localctx, int state, int ruleIndex)
    {
        if (ruleIndex is RULE_expr or RULE_exponent && ++nesting > Limits.Nesting + 1)
        {
            throw new SyntaxException(tokens.Span(CurrentToken), Problems.NestedTooDeeply(), Position);
        }

        base.EnterRule(localctx, state, ruleIndex);
    }

    public override void ExitRule()
    {
        switch (Context.RuleIndex)
        {
            case RULE_expr or RULE_exponent:
                nesting--;
                break;
            case RULE_name:
                nameEnd = Position;
                break;
            case RULE_factor:
                valueEnd = Position;
                break;
        }

        base.ExitRule();
    }

    private Stop Stop(ParserRuleContext? rule, IList<int> expected) =>
        new(Position, rule, expected, AfterName: nameEnd == Position, AfterValue: valueEnd == Position);

    private SyntaxException Failure() => hints.Explain(Stop(Context, GetExpectedTokens().ToList()));

    private sealed class Strategy(StrictParser parser) : DefaultErrorStrategy
    {
        public override void Sync(Parser recognizer)
        {
        }

        public override void ReportError(Parser recognizer, RecognitionException e) => throw parser.Failure();

        public override IToken RecoverInline(Parser recognizer) => throw parser.Failure();
    }
}
