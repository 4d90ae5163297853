using Zva.Chains;
using Zva.CompilerServices;
using Zva.Instances;

namespace Zva.Exact.Reductions;

/// <summary>Makes chains of models that have classes, and notes what it did.</summary>
internal sealed class Lumping
{
    private readonly HashSet<Variable> pooled = [];
    private readonly HashSet<Variable> counted = [];

    public bool HasCounted => counted.Count > 0;

    public IEnumerable<string> Notes =>
        [.. Note(pooled, "pooled, since only their total matters"), .. Note(counted, "counted by their states")];

    /// <summary>A model without classes that behaves alike.</summary>
    public FlatModel Apply(FlatModel model)
    {
        if (!model.HasClasses)
        {
            return model;
        }

        var rest = Pooling.Apply(model);
        foreach (var (before, after) in model.Variables.Zip(rest.Variables).Where(pair => pair.First.Class is not null))
        {
            (after.Class is null ? pooled : counted).Add(before);
        }

        return rest.HasClasses ? Counting.Apply(rest) : rest;
    }

    /// <summary>The chain of a model that asks for a target, a taboo and a rate, and a quantity in its terms.</summary>
    public (Chain Chain, Quantity Quantity) Ask(FlatModel model, Quantity quantity)
    {
        model = Apply(model);
        Shape Shape(Expression condition) => new ShapeBuilder(Trees.Parts([condition]).Count).Of(condition);
        Condition Condition(int number) => new(number, () => Shape(model.Asked[number])) { Tree = () => model.Asked[number] };
        var rate = quantity.Rate is { } old
            ? new Formula(2, old.Text, old.Place, () => Shape(Trees.Make(Operation.Less, Trees.Zero, model.Asked[2])))
            {
                Tree = () => new NormalForms().Of(model.Asked[2]),
            }
            : null;
        return (model.Interpret(), quantity.Of(Condition(0), Condition(1), rate));
    }

    private static string[] Note(HashSet<Variable> variables, string how) =>
        variables.Count == 0 ? [] : [$"Interchangeable members were {how}: {Names.OfFamilies(variables)}."];
}
