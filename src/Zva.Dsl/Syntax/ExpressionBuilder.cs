using System.Globalization;
using Antlr4.Runtime;
using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Text;
using static Zva.Dsl.Grammar.ZvaParser;

namespace Zva.Dsl.Syntax;

/// <summary>Turns ANTLR's tree of an expression into syntax nodes.</summary>
internal class ExpressionBuilder(SyntaxTokens tokens)
{
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻−–";
    private const string Plain = "0123456789+---";

    protected SyntaxTokens Tokens => tokens;

    public ExprSyntax Expression(ExprContext context)
    {
        var parts = context.expr();
        var branches = Enumerable.Range(0, parts.Length / 2).Select(i => (Expression(parts[2 * i]), Expression(parts[(2 * i) + 1]))).ToList();
        var last = Chain(ChainKind.Or, context.disjunction(), context.disjunction().conjunction(), [], Conjunction);
        return branches.Count == 0 ? last : At(context, new IfSyntax(branches, last));
    }

    protected ExprSyntax? Optional(ExprContext? context) => context is null ? null : Expression(context);

    protected RangeSyntax Range(RangeContext context) => At(context, new RangeSyntax(Sum(context.sum(0)), Sum(context.sum(1))));

    protected ExprSyntax Reference(ReferenceContext context)
    {
        var name = Word(context.name(0).Start);
        var member = context.member is null ? null : Word(context.member.Start);
        if (context.Start.Type == UNIT && Unit.Short.ContainsKey(name.Text))
        {
            return At(context, new UnitSyntax(At(context, new NumberSyntax(1)), name));
        }

        if (context.arguments() is not { } list)
        {
            return At(context, new ReferenceSyntax(name, null, member));
        }

        var arguments = list.argument();
        if (list.body is null && arguments.All(argument => argument.range() is null))
        {
            // "max(0,5)" is two arguments, but "max(x, 0,05)" and "exp(0,5)" are slips.
            var slip = list.COMMA().Select(comma => comma.Symbol.TokenIndex).FirstOrDefault(at => SyntaxHints.IsCommaInNumber(tokens, at)
                && (tokens.Text(tokens[at + 1]) is { Length: > 1 } digits && digits[0] == '0' && char.IsDigit(digits[1])
                    || name.Text is "abs" or "floor" or "ceil" or "exp" or "log" or "sqrt"));
            return slip > 0
                ? throw SyntaxHints.DecimalComma(tokens, slip)
                : At(context, new ReferenceSyntax(name, [.. arguments.Select(argument => Expression(argument.expr()))], member));
        }

        if (arguments.Length > Limits.Nesting)
        {
            throw new SyntaxException(name.Span, Problems.NestedTooDeeply());
        }

        if (list.body is null || member is not null || !arguments.All(IsIndex))
        {
            throw new SyntaxException(tokens.Span(list.Start, list.Stop), Problems.NotALoop(tokens.Excerpt(list.Start, list.Stop)));
        }

        List<IndexSyntax> indices = [.. arguments.Select(argument => new IndexSyntax(Word(argument.Start), Range(argument.range())))];
        return At(context, new LoopSyntax(name, indices, Expression(list.body)));
    }

    protected Word Word(IToken token) => token.StopIndex - token.StartIndex < Limits.NameLength
        ? new(tokens.Text(token), tokens.Span(token))
        : throw new SyntaxException(tokens.Span(token), Problems.PastLimit("The length of this name", Limits.NameLength, "Shorten it."));

    protected T At<T>(ParserRuleContext context, T node)
        where T : Node => Between(context.Start, context.Stop, node);

    private static bool IsIndex(ArgumentContext argument) =>
        argument.range() is not null && argument.Start == argument.expr().Stop && SyntaxHints.IsWord(argument.Start.Type);

    private T Between<T>(IToken first, IToken last, T node)
        where T : Node => (T)(((Node)node) with { Span = tokens.Span(first, last), Text = tokens.Excerpt(first, last) });

    private ExprSyntax Chain<T>(ChainKind kind, ParserRuleContext whole, T[] parts, IList<IToken> operators, Func<T, ExprSyntax> build)
    {
        if (parts.Length == 1)
        {
            return build(parts[0]);
        }

        var operands = new (ExprSyntax, bool)[parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            operands[i] = (build(parts[i]), i > 0 && operators.Count > 0 && operators[i - 1].Type is MINUS or SLASH or PER);
        }

        return At(whole, new ChainSyntax(kind, operands));
    }

    private ExprSyntax Conjunction(ConjunctionContext context) => Chain(ChainKind.And, context, context.negation(), [], Negation);

    private ExprSyntax Negation(NegationContext context)
    {
        var operand = Sum(context.sum(0));
        if (context.op is { } relation)
        {
            // The grammar lists the six operators in the order of Relation.
            var comparison = new ComparisonSyntax(operand, (Relation)(relation.Type - EQ), Sum(context.sum(1)));
            operand = Between(context.sum(0).Start, context.Stop, comparison);
        }

        return context._nots.Count == 0 ? operand : At(context, new ChainSyntax(ChainKind.Not, [(operand, context._nots.Count % 2 == 1)]));
    }

    private ExprSyntax Sum(SumContext context) => Chain(ChainKind.Sum, context, context.product(), context._ops, Product);

    private ExprSyntax Product(ProductContext context) => Chain(ChainKind.Product, context, context.factor(), context._ops, Factor);

    private ExprSyntax Factor(FactorContext context)
    {
        var start = context.atom().Start;
        var value = WithUnit(start, Atom(context.atom()), context.inner);
        return Signed(context._signs, context.Stop, WithUnit(start, Raise(start, value, context.exponent()), context.outer));
    }

    private ExprSyntax WithUnit(IToken start, ExprSyntax value, UnitContext? unit) =>
        unit is null ? value : Between(start, unit.Stop, new UnitSyntax(value, Word(unit.Start)));

    private ExprSyntax Raise(IToken start, ExprSyntax value, ExponentContext? context)
    {
        if (context is null)
        {
            return value;
        }

        var exponent = context.atom() is { } atom
            ? Signed(context._signs, context.Stop, Raise(atom.Start, Atom(atom), context.exponent()))
            : Number(context.Start);
        return Between(start, context.Stop, new PowerSyntax(value, exponent));
    }

    private ExprSyntax Signed(IList<IToken> signs, IToken last, ExprSyntax value) =>
        signs.Count == 0
            ? value
            : Between(signs[0], last, new ChainSyntax(ChainKind.Sum, [(value, signs.Count(sign => sign.Type == MINUS) % 2 == 1)]));

    private ExprSyntax Atom(AtomContext context) =>
        context.reference() is { } reference ? Reference(reference) : context.expr() is { } inner ? Expression(inner) : Number(context.Start);

    private static decimal? Exact(string text, double value) => value is (> 0.99 and < 1.01) or (> 99 and < 101)
        && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal exact) ? exact : null;

    private NumberSyntax Number(IToken token)
    {
        string text = string.Concat(tokens.Text(token).Select(c => Raised.IndexOf(c) is >= 0 and int at ? Plain[at] : c));
        bool isZero = text.TakeWhile(c => c is not ('e' or 'E')).All(c => c is < '1' or > '9');
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && !double.IsInfinity(value)
            && (value != 0 || isZero)
            ? Between(token, token, new NumberSyntax(value, Exact(text, value)))
            : throw new SyntaxException(tokens.Span(token), Problems.NumberOutOfRange(text));
    }
}
