using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;

namespace Zva.Dsl.Lowering;

/// <summary>Derives the order b of an expression that behaves as a·ε^b for small ε.</summary>
/// <remarks>
/// Orders add over a product, and a sum has the least order of its terms that are not 0. A parameter has the order of its default.
/// A difference that cancels is seen only where the binder has kept its digits. An order steers sampling, and never biases it.
/// </remarks>
internal sealed class Orders(DefinitionList definitions)
{
    // Stands for the order of 0, above that of any rate, while every constant stays finite.
    private static readonly Constant Never = Make.Number(1_000_000);

    private readonly Dictionary<object, Expr> shared = [];

    public Expr Of(Expr expr) => expr switch
    {
        ParameterRef { Parameter.IsRarity: true } => Make.One,
        ParameterRef { Parameter: var parameter } => Shared(parameter, parameter.Name, parameter.Default),
        DefinitionRef { Definition: var definition } => Shared(definition, definition.Name, definition.Body),
        Sum sum => Least(sum.Terms.Select(term => term.Value)),
        Product product => Make.Sum(product.Factors.Select(factor => factor with { Value = Of(factor.Value) })),
        Call call => OfCall(call),
        If { IsSafeguard: true } choice => Of(choice.Then),
        If choice => Choose(choice.Condition, choice.Then, choice.Else),
        Loop { Kind: LoopKind.Sum } loop => Of(loop.Body) is var order && order is Constant
            ? order
            : Make.Call(Function.Min, Make.Loop(LoopKind.Min, loop.Index, UnlessZero(loop.Body, order)), Never),
        _ => Make.Zero,
    };

    private Expr Shared(object key, string name, Expr body)
    {
        if (!shared.TryGetValue(key, out var order))
        {
            shared[key] = order = definitions.Share(name + "Order", Of(body));
        }

        return order;
    }

    private Expr OfCall(Call call)
    {
        var first = call.Arguments[0];
        switch (call.Function)
        {
            case Function.Max:
                return Least(call.Arguments);
            case Function.Min:
                return Make.Call(Function.Max, [.. call.Arguments.Select(Of)]);
            case Function.Abs:
                return Of(first);
            case Function.Sqrt:
                return Make.Divide(Of(first), Make.Number(2));
            case Function.Power:
                return Of(first) is var order && order is Constant { Value: 0 } ? order : Make.Multiply(order, call.Arguments[1]);
            case Function.Expm1 or Function.Log1p:
                return Make.Call(Function.Max, Of(first), Make.Zero);
            default:
                return Make.Zero;
        }
    }

    private Expr Choose(Expr condition, Expr then, Expr otherwise)
    {
        var (first, second) = (Of(then), Of(otherwise));
        return then is Constant { Value: 0 } ? second
            : otherwise is Constant { Value: 0 } || (first is Constant a && second is Constant b && a.Value == b.Value) ? first
            : Make.If(condition, first, second);
    }

    private Expr Least(IEnumerable<Expr> terms)
    {
        var orders = terms.Where(term => term is not Constant { Value: 0 }).Select(term => (Term: term, Order: Of(term))).ToList();
        if (!orders.All(each => each.Order is Constant))
        {
            return Make.Call(Function.Min, [.. orders.Select(each => UnlessZero(each.Term, each.Order))]);
        }

        // The terms of the highest order need no test: if they too are 0, there is no transition.
        var groups = orders.GroupBy(each => ((Constant)each.Order).Value, each => each.Term).OrderByDescending(group => group.Key).ToList();
        var candidates = groups.Select((group, i) =>
            Make.If(i == 0 ? Make.True : Make.Or(group.Select(IsNotZero)), Make.Number(group.Key), Make.Number(groups[0].Key))).ToList();
        int lastCertain = candidates.FindLastIndex(candidate => candidate is Constant);
        candidates = [.. candidates.Skip(lastCertain == 0 && candidates.Count > 1 ? 1 : lastCertain)];
        return candidates.Count == 0 ? Make.Zero : Make.Call(Function.Min, [.. candidates]);
    }

    private static Expr UnlessZero(Expr term, Expr order) => Make.If(IsNotZero(term), order, Never);

    private static Expr IsNotZero(Expr term) =>
        term.Bounds() is { Low: > 0 } or { High: < 0 } ? Make.True : Make.Compare(term, Relation.NotEqual, Make.Zero);
}
