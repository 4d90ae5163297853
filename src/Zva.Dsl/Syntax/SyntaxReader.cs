using Antlr4.Runtime;
using Zva.Dsl.Diagnostics;
using Zva.Dsl.Grammar;
using Zva.Dsl.Text;

namespace Zva.Dsl.Syntax;

/// <summary>Reads a text one declaration at a time, so that a syntax error costs one declaration and gives one message.</summary>
internal sealed class SyntaxReader
{
    private readonly DiagnosticBag diagnostics;
    private readonly SyntaxTokens tokens;
    private readonly StrictParser parser;
    private readonly DeclarationBuilder builder;
    private readonly HashSet<string> skipped = [];

    private SyntaxReader(string text, DiagnosticBag diagnostics)
    {
        this.diagnostics = diagnostics;
        tokens = new(text, diagnostics);
        parser = new(tokens);
        builder = new(tokens);
    }

    /// <summary>The model, or null if too little of it can be read to look for further errors.</summary>
    public static ModelSyntax? ReadModel(string text, DiagnosticBag diagnostics) => Open(text, diagnostics)?.Model();

    public static EstimatorSyntax? ReadEstimator(string text, DiagnosticBag diagnostics) =>
        Open(text, diagnostics) is { } reader ? reader.Whole(reader.parser.estimator, reader.builder.Estimator) : null;

    public static QuantitySyntax? ReadQuantity(string text, DiagnosticBag diagnostics) =>
        Open(text, diagnostics) is { } reader ? reader.Whole(reader.parser.quantity, reader.builder.Quantity) : null;

    public static ExprSyntax? ReadExpression(string text, DiagnosticBag diagnostics) =>
        Open(text, diagnostics) is { } reader ? reader.Whole(reader.parser.expr, reader.builder.Expression) : null;

    private static SyntaxReader? Open(string text, DiagnosticBag diagnostics)
    {
        if (text.Length > Limits.Characters)
        {
            diagnostics.Report(
                new SourceSpan(0, 0, 1, 1, 1, 1),
                Problems.PastLimit("The number of characters in the text", Limits.Characters, "Describe repeated parts as families."));
            return null;
        }

        var reader = new SyntaxReader(text, diagnostics);
        return reader.tokens.IsCutShort ? null : reader;
    }

    private TNode? Whole<TContext, TNode>(Func<TContext> rule, Func<TContext, TNode> build)
        where TNode : class
    {
        try
        {
            var context = rule();
            return parser.CurrentToken.Type == TokenConstants.EOF ? build(context) : throw parser.Surplus(TokenConstants.EOF);
        }
        catch (SyntaxException error)
        {
            diagnostics.Report(error.Span, error.Problem);
            return null;
        }
    }

    private ModelSyntax Model()
    {
        Word? name = null;
        if (parser.CurrentToken.Type == ZvaLexer.MODEL)
        {
            name = Attempt(parser.header, builder.Header);
        }
        else
        {
            var first = parser.CurrentToken;
            var error = first.Type == ZvaLexer.UNEXPECTED || tokens[1].Type == ZvaLexer.UNEXPECTED ? Unreadable(first) : null;
            diagnostics.Report(error?.Span ?? tokens.Span(first), error?.Problem ?? Problems.MissingHeader());
            Skip(0, 0);
        }

        var declarations = new List<Declaration>();
        while (parser.CurrentToken.Type != TokenConstants.EOF && !diagnostics.IsFull)
        {
            diagnostics.Cancellation.ThrowIfCancellationRequested();
            if (parser.CurrentToken.Type == ZvaLexer.MODEL)
            {
                if (name is not null)
                {
                    diagnostics.Report(tokens.Span(parser.CurrentToken), Problems.MisplacedHeader());
                }

                Skip(parser.Position, parser.Position + 1);
            }
            else if (Attempt(parser.declaration, builder.Declaration) is { } declaration)
            {
                declarations.Add(declaration);
            }
        }

        return new(name, declarations, skipped);
    }

    /// <summary>Names the stray character at the start of a text, which says more than that its header is missing.</summary>
    private SyntaxException Unreadable(IToken first)
    {
        parser.Restart(first.Type == ZvaLexer.UNEXPECTED ? 0 : 1);
        return parser.Surplus();
    }

    private TNode? Attempt<TContext, TNode>(Func<TContext> rule, Func<TContext, TNode> build)
        where TNode : class
    {
        int start = parser.Position;
        try
        {
            var context = rule();
            int next = parser.CurrentToken.Type;
            return next == TokenConstants.EOF || SyntaxHints.IsDeclarationKeyword(next) ? build(context) : throw parser.Surplus();
        }
        catch (SyntaxException error)
        {
            diagnostics.Report(error.Span, error.Problem);
            Skip(start, Math.Max(start + 1, error.Resume ?? parser.Position));
            return null;
        }
    }

    /// <summary>Moves on to the first declaration from a position on, and notes the words that this leaves unread.</summary>
    private void Skip(int start, int resume)
    {
        while (tokens[resume].Type != TokenConstants.EOF && !SyntaxHints.StartsDeclaration(tokens, resume))
        {
            resume++;
        }

        for (int i = start; i < resume; i++)
        {
            skipped.Add(tokens.Text(tokens[i]));
        }

        parser.Restart(tokens[resume].TokenIndex);
    }
}
