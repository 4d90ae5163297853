using Zva.Chains;
using Zva.CompilerServices;
using Zva.Instances;

namespace Zva.Exact.Reductions;

/// <summary>
/// Makes one component of a class of them. That is exact where every unit fails and is repaired by itself, at rates that depend on nothing
/// else of its member, and where the rest of the model reads only their total.
/// </summary>
internal static class Pooling
{
    public static FlatModel Apply(FlatModel model)
    {
        model = model.Rewrite(Trees.Rewriter(part => IsSum(part) ? Split(part.Class!, part.Operands[0]) : null));
        bool[] isPooled = Array.ConvertAll(model.Variables, variable =>
            variable is { Class: { } members, Low: 0, Initial: 0 } && (double)variable.High * members.Count <= int.MaxValue / 2);
        var perUnit = Array.ConvertAll(model.Rules, rule => PerUnit(rule, model));
        foreach (int variable in model.Rules.Where((_, i) => perUnit[i] is null).SelectMany(rule => rule.Writes))
        {
            isPooled[variable] = false;
        }

        var trees = model.Rules.SelectMany((rule, i) => perUnit[i] is var (_, guard, rate) ? [guard, rate] : rule.Parts)
            .Concat(model.Asked);
        foreach (var read in Trees.Parts(trees, part => !IsTotal(part)).Where(IsVariable))
        {
            isPooled[read.Slot] = false;
        }

        Expression Pool(Expression read) => read.Operation == Operation.Variable
            ? Expression.Variable(read.Slot)
            : Trees.Working(Expression.Variable(read.Slot), read.Value * model.Variables[read.Slot].Class!.Count);

        Rule[] rules = [.. model.Rules.Select((rule, i) => perUnit[i] is var (units, guard, rate) && isPooled[rule.Writes[0]]
            ? rule with
            {
                Guard = Trees.Make(Operation.And, Trees.Make(Operation.Less, Trees.Zero, Pool(units)), guard),
                Rate = Trees.Make(Operation.Product, Pool(units), rate),
                Values = [Trees.Make(Operation.Sum, Expression.Variable(rule.Writes[0]), Expression.Number(rule.Step))],
                Class = null,
            }
            : rule)];
        var pooled = model with
        {
            Rules = rules,
            Variables = [.. model.Variables.Select((variable, slot) => isPooled[slot] ? Total(variable) : variable)],
        };
        return pooled.Rewrite(Trees.Rewriter(part => IsTotal(part) && isPooled[part.Operands[0].Slot] ? Pool(part.Operands[0]) : null));
    }

    private static bool IsVariable(Expression part) => part.Operation is Operation.Variable or Operation.Working;

    private static bool IsSum(Expression part) => part is { Operation: Operation.Copies, Fold: Operation.Sum };

    private static bool IsTotal(Expression part) => IsSum(part) && IsVariable(part.Operands[0]);

    private static Variable Total(Variable each) =>
        each with { Name = $"the total of {Names.OfAll(each)}", High = each.High * each.Class!.Count, Class = null };

    /// <summary>A sum over a class as sums of the terms of its body. They are whole numbers, so their order is free.</summary>
    private static Expression Split(MemberClass members, Expression body) => body switch
    {
        { IsOpen: true, Operation: Operation.Sum or Operation.Negative } =>
            body.With([.. body.Operands.Select(term => Split(members, term))]),
        { Operation: Operation.Product, Operands: [{ Operation: Operation.Number } factor, var rest] } =>
            body.With([factor, Split(members, rest)]),
        _ => Trees.Copies(Operation.Sum, members, body),
    };

    /// <summary>
    /// For a rule that fails or repairs one unit: the units that it may take, and the guard and the rate for each of them.
    /// </summary>
    private static (Expression Units, Expression Guard, Expression Rate)? PerUnit(Rule rule, FlatModel model)
    {
        if (rule.Step == 0 || model.Variables[rule.Writes[0]] is not { Class: not null } variable)
        {
            return null;
        }

        bool IsUnits(Expression part) => part.Slot == rule.Writes[0]
            && (rule.Step > 0 ? part.Operation == Operation.Working && part.Value == variable.High : part.Operation == Operation.Variable);
        var (tests, factors) = (rule.Guard.OperandsOf(Operation.And), rule.Rate.OperandsOf(Operation.Product));
        var own = Array.FindAll(factors, factor => factor.IsOpen);
        return Array.FindAll(tests, test => test.IsOpen) is [{ Operation: Operation.Less, Operands: [var zero, var units] }]
            && zero.Is(0) && IsUnits(units) && (own is [var only] ? IsUnits(only) : own.Length == 0 && variable.High == 1)
            ? (units,
                Trees.Make(Operation.And, Array.FindAll(tests, test => !test.IsOpen)),
                Trees.Make(Operation.Product, Array.FindAll(factors, factor => !factor.IsOpen)))
            : null;
    }
}
