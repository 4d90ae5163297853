using Zva.Dsl.Diagnostics;
using Zva.Dsl.Text;
using static Zva.Dsl.Grammar.ZvaParser;

namespace Zva.Dsl.Syntax;

/// <summary>Turns ANTLR's tree of a declaration into syntax nodes.</summary>
internal sealed class DeclarationBuilder(SyntaxTokens tokens) : ExpressionBuilder(tokens)
{
    public Word Header(HeaderContext context)
    {
        var parts = context.name();
        var name = new Word(string.Join(".", parts.Select(part => Name(part).Text)), Tokens.Span(parts[0].Start, parts.Last().Stop));
        return name.Text.Length <= Limits.NameLength
            ? name
            : throw new SyntaxException(name.Span, Problems.PastLimit("The length of the model's name", Limits.NameLength, "Shorten it."));
    }

    public Declaration Declaration(DeclarationContext context)
    {
        var keyword = Word(context.Start);
        var inner = context.GetChild<Antlr4.Runtime.ParserRuleContext>(0);
        return At<Declaration>(inner, inner switch
        {
            ValueContext value =>
                new ValueSyntax(keyword, Name(value.name()), value.type is null ? null : Word(value.type), Expression(value.expr()))
                {
                    Spread = value.delay() is { } spread ? Optional(spread.expr()) ?? Law(spread) : null,
                },
            ComponentContext component => new ComponentSyntax(
                keyword, Name(component.name()), Indices(component.family()), Optional(component.size()?.expr()),
                Clauses(component.componentBody())),
            CrewContext crew => new CrewSyntax(keyword, Name(crew.name()), Optional(crew.size()?.expr()), Word(crew.policy)),
            VariableContext variable => new VarSyntax(
                keyword, Name(variable.name()), Indices(variable.family()), Range(variable.range()), Optional(variable.expr())),
            TransitionContext transition => Transition(keyword, transition),
            LinkContext link => new LinkSyntax(
                keyword, [.. link.edge().Select(edge => (Word(edge.Start), Word(edge.Stop)))], Clauses(link.componentBody())),
            DownContext down => new DownSyntax(keyword, Expression(down.expr())),
            NamedEstimatorContext named => new NamedEstimatorSyntax(keyword, Name(named.name()), Estimator(named.estimator())),
            _ => Measure(keyword, (MeasureContext)inner),
        });
    }

    public EstimatorSyntax Estimator(EstimatorContext context) => At(context, new EstimatorSyntax(
        Name(context.name()),
        context.LPAREN() is null ? null : [.. context.option().Select(option => (Name(option.name()), Expression(option.expr())))]));

    public QuantitySyntax Quantity(QuantityContext context) => At(context, new QuantitySyntax(
        Name(context.name()), [.. context.expr().Select(Expression)], string.Join(" ", context._words.Select(Tokens.Text))));

    private Word Name(NameContext context) => Word(context.Start);

    private List<IndexSyntax> Indices(FamilyContext? context) => context?.name().Length > Limits.Nesting
        ? throw new SyntaxException(Tokens.Span(context.Start), Problems.NestedTooDeeply())
        : [.. context?.name().Zip(context.range(), (name, range) => new IndexSyntax(Name(name), Range(range))) ?? []];

    private List<ClauseSyntax> Clauses(ComponentBodyContext body) => [.. body.componentClause().Select(clause =>
        At(clause, Clause(clause.Start, clause.expr(), clause.delay()) with { Modifiers = [.. clause.modifier().Select(Modifier)] }))];

    private ClauseSyntax Clause(Antlr4.Runtime.IToken keyword, ExprContext? value, DelayContext? delay) =>
        new(Word(keyword), Optional(value ?? delay!.expr()) ?? Law(delay!), []) { IsDelay = delay is not null };

    /// <summary>An instant transition has the weight 1, which its outcomes share.</summary>
    private ClauseSyntax Clause(TransitionClauseContext clause) => clause.IMMEDIATELY() is not null
        ? new(Word(clause.Start), At(clause, new NumberSyntax(1)), [])
        : Clause(clause.Start, clause.expr(0), clause.delay()) with { From = Optional(clause.expr(1)) };

    private LawSyntax Law(DelayContext context) =>
        At(context, new LawSyntax(Word(context.Start), [.. context.lawArgument().Select(Argument)]));

    private LawArgument Argument(LawArgumentContext context) => (Expression(context.expr(0)), Optional(context.expr(1))) switch
    {
        var (value, until) when context.ASSIGN() is null => new(null, value, until),
        var (name, value) => new(new(name.Text, name.Span), value!, null),
    };

    private ModifierSyntax Modifier(ModifierContext context) =>
        new(Word(context.Start), context.name() is { } crew ? Name(crew) : null, Optional(context.expr()));

    private TransitionSyntax Transition(Word keyword, TransitionContext context)
    {
        var clauses = context.transitionBody().transitionClause();
        return new(
            keyword,
            Name(context.name()),
            Indices(context.family()),
            [.. clauses.Where(clause => clause.SET() is null).Select(clause => At(clause, Clause(clause)))],
            [.. clauses.Where(clause => clause.SET() is not null).Select(clause =>
                At(clause, new OutcomeSyntax(Word(clause.Start), Optional(clause.expr(0)), [.. clause.assignment().Select(Assignment)])))]);
    }

    private AssignmentSyntax Assignment(AssignmentContext context)
    {
        var target = Reference(context.reference());
        return new(
            target as ReferenceSyntax ?? throw new SyntaxException(target.Span, Problems.NotWritable(target.Text)),
            context.op.Type switch { PLUS_ASSIGN => 1, MINUS_ASSIGN => -1, _ => 0 },
            Expression(context.expr()));
    }

    private MeasureSyntax Measure(Word keyword, MeasureContext context) =>
        new(keyword, Name(context.name()), Quantity(context.quantity()), context.estimator() is { } estimator ? Estimator(estimator) : null);
}
