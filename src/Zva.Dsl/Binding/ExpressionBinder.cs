using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Dsl.Binding;

/// <summary>Gives expressions their types. This part has the operators, and the others have names and whole expressions.</summary>
internal sealed partial class ExpressionBinder
{
    private readonly SymbolTable symbols;
    private readonly DiagnosticBag diagnostics;
    private readonly Evaluator constants = new(Known.Constants);
    private readonly Sizes sizes = new();
    private readonly IndexChecker indexChecker;
    private readonly Complements complements;
    private readonly Cancellations cancellations;
    private bool hasMissedDown;

    public ExpressionBinder(SymbolTable symbols, DiagnosticBag diagnostics)
    {
        (this.symbols, this.diagnostics) = (symbols, diagnostics);
        indexChecker = new(diagnostics);
        Typical = new(Known.Defaults) { Settings = Given, Variables = (_, _) => 1, StartsIndices = true };
        cancellations = new(Typical);
        complements = new(Typical, cancellations);
    }

    /// <summary>Values that take the place of some parameters' defaults. They are all known before anything is bound.</summary>
    public Dictionary<string, double> Given { get; } = [];

    /// <summary>Evaluates with those values, every variable at 1, and every index at its first value.</summary>
    public Evaluator Typical { get; }

    /// <summary>Set whenever an expression uses a unit of time, itself or through a name.</summary>
    public bool SawTime { get; set; }

    private Expr At(Node syntax, Expr expr)
    {
        diagnostics.Cancellation.ThrowIfCancellationRequested();
        return expr is Invalid ? expr : expr with { Text = syntax.Text, Span = syntax.Span };
    }

    private Invalid Error(SourceSpan span, Problem problem)
    {
        diagnostics.Report(span, problem);
        return Invalid.Value;
    }

    private Expr Bind(ExprSyntax syntax, Scope? scope) => At(syntax, syntax switch
    {
        NumberSyntax number => Literal(Make.Number(number.Value), number.Exact),
        UnitSyntax unit => BindUnit(unit, scope),
        ReferenceSyntax reference => BindReference(reference, scope),
        LoopSyntax loop => BindLoop(loop, scope),
        ChainSyntax chain => BindChain(chain, scope),
        PowerSyntax power => BindPower(BindNumber(power.Base, scope), BindNumber(power.Exponent, scope)),
        ComparisonSyntax test => BindComparison(test, scope),
        _ => BindIf((IfSyntax)syntax, scope),
    });

    private Expr BindNumber(ExprSyntax syntax, Scope? scope) => As(isCondition: false, Bind(syntax, scope));

    private Expr BindCondition(ExprSyntax syntax, Scope? scope) => As(isCondition: true, Bind(syntax, scope));

    public Expr As(bool isCondition, Expr expr) => expr is Invalid || isCondition == (expr.Type == ExprType.Condition)
        ? expr
        : Error(expr.Span, isCondition ? Problems.NeedsCondition(expr.Text!) : Problems.NeedsNumber(expr.Text!));

    private Expr BindUnit(UnitSyntax syntax, Scope? scope)
    {
        var (number, unit) = (BindNumber(syntax.Operand, scope), syntax.Unit);
        SawTime |= Unit.Of(unit.Text).Time != 0;
        if (scope?.Find(unit.Text) is not null)
        {
            diagnostics.Report(unit.Span, Problems.UnitIsDeclared(unit.Text));
        }
        else if (symbols.Find(unit.Text) is { } own)
        {
            // "first second" lacks an operator, and "2 year" is doubtful beside the user's own year, unless it defines that.
            if (syntax.Operand is ReferenceSyntax)
            {
                return Error(unit.Span, Problems.MissingOperator(syntax.Operand.Text, unit.Text));
            }

            if (own.Declaration is not ComponentSyntax and { Span: var span } && (unit.Span.Start < span.Start || unit.Span.Start >= span.End))
            {
                diagnostics.Report(unit.Span, Problems.UnitIsDeclared(unit.Text));
            }
        }

        return number is Invalid ? number
            : (syntax.Operand, unit.Text) is (NumberSyntax written, "%")
                ? Literal(InUnit(number, "%") with { Accuracy = Accuracy.Plain }, written.Exact / 100)
            : cancellations.Carry(InUnit(number, unit.Text), [number], parts => InUnit(parts[0], unit.Text));
    }

    private static Expr InUnit(Expr number, string name) =>
        Make.Product([new(number), new(Make.Number(Unit.Of(name).Times)), new(Make.Number(Unit.Of(name).Over), Inverse: true)]);

    private Expr Literal(Expr number, decimal? exact) =>
        exact is null ? number : cancellations.Carry(Complements.Literal(number, exact), [], _ => number);

    private Expr BindChain(ChainSyntax chain, Scope? scope)
    {
        bool isLogic = chain.Kind is ChainKind.And or ChainKind.Or or ChainKind.Not;
        var operands = new List<Operand>(chain.Operands.Count);
        foreach (var (value, inverse) in chain.Operands)
        {
            operands.Add(new(As(isLogic, Bind(value, scope)), inverse));
        }

        var values = operands.Select(operand => operand.Value);
        return Invalid.Any(values) ? Invalid.Value : chain.Kind switch
        {
            ChainKind.Or => Make.Or(values),
            ChainKind.And => Make.And(values),
            ChainKind.Sum => Sum(operands, chain),
            ChainKind.Product => cancellations.Carry(complements.Product(operands), [.. values], parts => Make.Product(With(operands, parts))),
            _ => operands[0].Inverse ? Make.Not(operands[0].Value) : operands[0].Value,
        };
    }

    private static IEnumerable<Operand> With(List<Operand> operands, Expr[] values) =>
        operands.Zip(values, (operand, value) => operand with { Value = value });

    /// <summary>A sum that keeps what digits it can, and knows of those that it loses.</summary>
    public Expr Sum(List<Operand> operands, Node syntax)
    {
        var (terms, isKept) = Complements.Paired(operands);
        var sum = complements.Sum(Make.Sum(terms) with { Accuracy = Accuracy.Plain }, operands);
        sum = cancellations.Carry(sum, [.. operands.Select(operand => operand.Value)], parts => Make.Sum(With(operands, parts)));
        return cancellations.OfSum(sum, operands, isKept ? terms : operands, syntax);
    }

    private Expr BindPower(Expr number, Expr exponent) => Invalid.Any(number, exponent)
        ? Invalid.Value
        : cancellations.Carry(
            complements.Power(Power(number, exponent), number, exponent), [number, exponent], parts => Power(parts[0], parts[1]), isPower: true);

    private static Expr Power(Expr number, Expr exponent)
    {
        bool isWhole = number.Type == ExprType.Integer && exponent.Type == ExprType.Integer && exponent.Bounds().Low >= 0;

        // Reading 10^-6 as a literal gives the same bits as 1e-6, which Math.Pow does not promise.
        return (number, exponent) is (Constant { Value: 10 }, Constant { Type: ExprType.Integer, Value: >= -300 and <= 300 } power)
                ? Make.Number(double.Parse("1e" + Numeral.Of(power.Value), System.Globalization.CultureInfo.InvariantCulture))
            : Make.Fold(new Call(Function.Power, [number, exponent], isWhole ? ExprType.Integer : ExprType.Real));
    }

    private Expr BindComparison(ComparisonSyntax syntax, Scope? scope)
    {
        var left = Bind(syntax.Left, scope);
        var right = Bind(syntax.Right, scope);
        right = left.Type == ExprType.Condition ? right : As(isCondition: false, right);
        left = As(isCondition: false, left);
        return Invalid.Any(left, right) ? Invalid.Value : Make.Compare(left, syntax.Relation, right);
    }

    private Expr BindIf(IfSyntax syntax, Scope? scope)
    {
        var conditions = syntax.Branches.Select(branch => BindCondition(branch.Condition, scope)).ToList();
        var values = syntax.Values.Select(value => Bind(value, scope)).ToList();
        bool isCondition = values.Find(value => value is not Invalid)?.Type == ExprType.Condition;
        values = values.ConvertAll(value => As(isCondition, value));
        if (Invalid.Any([.. conditions, .. values]))
        {
            return Invalid.Value;
        }

        var result = values[conditions.Count];
        for (int i = conditions.Count - 1; i >= 0; i--)
        {
            result = cancellations.OfChoice(complements.If(conditions[i], values[i], result), conditions[i], values[i], result);
        }

        return WithinLimits(At(syntax, result));
    }

    private Expr BindLoop(LoopSyntax syntax, Scope? scope)
    {
        if (Functions.Loop(syntax.Name.Text) is not { } kind)
        {
            return Error(syntax.Name.Span, Functions.Usages.TryGetValue(syntax.Name.Text, out string? usage)
                ? Problems.WrongArguments(syntax.Name.Text, usage)
                : Problems.UnknownFunction(syntax.Name.Text, [], ["any", "all", "count", "sum"]));
        }

        var inner = syntax.Indices.Aggregate(scope, (outer, index) => new(index.Name.Text, BindRange(index, outer, isFamily: false), outer))!;
        var result = As(kind != LoopKind.Sum, Bind(syntax.Body, inner));
        var accuracy = result.Accuracy with { NearOne = null };
        foreach (var level in inner.All().Take(syntax.Indices.Count))
        {
            // Over several ranges, a count is a sum of counts.
            bool isOuterCount = kind == LoopKind.Count && !ReferenceEquals(level, inner);
            result = level.Index is null || result is Invalid
                ? Invalid.Value
                : Make.Loop(isOuterCount ? LoopKind.Sum : kind, level.Index, result);
        }

        result = WithinLimits(At(syntax, result is Invalid ? result : result with { Accuracy = accuracy }));
        if (result is not Loop || result.ReadsState() || result.ReadsParameters() || result.FreeIndices().Count > 0)
        {
            return result;
        }

        return constants.Evaluate(result) is not { } value
            ? Error(syntax.Span, Problems.PastLimit("The work of evaluating the constant loops", Limits.Evaluation, "Use smaller ranges."))
            : Make.IsFinite(value) ? Make.Value(value, result.Type) with { Accuracy = accuracy }
            : Error(syntax.Span, Problems.NotFinite(syntax.Text));
    }

    private LoopIndex? BindRange(IndexSyntax syntax, Scope? scope, bool isFamily)
    {
        Expr Bound(ExprSyntax bound) =>
            Whole(Fixed(Sound(BindNumber(bound, scope)), part => Problems.NotConstant("A range", part)), "The end of a range");
        var index = new LoopIndex(syntax.Name.Text, Bound(syntax.Range.First), Bound(syntax.Range.Last));
        if (Invalid.Any(index.First, index.Last))
        {
            return null;
        }

        if (isFamily && new[] { index.First, index.Last }.FirstOrDefault(end => end is not Constant) is { } varying)
        {
            diagnostics.Report(varying.Span, Problems.IndexOfOwnFamily(varying.Text!));
            return null;
        }

        bool IsHuge(Expr end) => !end.Bounds().IsWithin(-Limits.Magnitude, Limits.Magnitude);
        Problem? problem = !(index.MostTrips() <= Limits.Members)
            ? Problems.PastLimit(
                "The number of values in this range", Limits.Members, "Use a smaller range, or count identical units as in 'Disk[500]'.")
            : IsHuge(index.First) || IsHuge(index.Last)
                ? Problems.PastLimit("An index in this range", Limits.Magnitude, "Number from 0 or 1.")
            : isFamily && index.From > index.To ? Problems.EmptyFamily(index.Range)
            : null;
        if (problem is { } found)
        {
            diagnostics.Report(syntax.Range.Span, found);
        }

        return problem is null ? index : null;
    }
}
