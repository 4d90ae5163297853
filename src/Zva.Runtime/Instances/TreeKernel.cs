using Zva.CompilerServices;

namespace Zva.Instances;

/// <summary>The kernel of a model that has no code: a reduced one, or one whose code would take too long to compile or to run.</summary>
internal readonly struct TreeKernel(FlatModel model) : IKernel
{
    public void Derive(int[] slots)
    {
        var evaluator = In(slots);
        for (int i = 0; i < model.Derived.Length; i++)
        {
            var (name, place, shared) = model.Derived[i];
            slots[model.Variables.Length + i] = Arithmetic.ToSlot(evaluator.Of(shared.Operands is [var body] ? body : shared), name, place);
        }
    }

    public double Rate(int command, int[] slots) => Rate(model.Rules[command], In(slots));

    public void Rates(int[] slots, Span<double> rates)
    {
        var (evaluator, rules) = (In(slots), model.Rules);
        for (int command = 0; command < rules.Length; command++)
        {
            rates[command] = Rate(rules[command], evaluator);
        }
    }

    public double Order(int command, int[] slots) => In(slots).Of(model.Rules[command].Order);

    public void Update(int command, int[] slots, Span<double> values)
    {
        var (evaluator, trees) = (In(slots), model.Rules[command].Values);
        for (int i = 0; i < trees.Length; i++)
        {
            values[i] = evaluator.Of(trees[i]);
        }
    }

    public bool Holds(int condition, int[] slots) => Value(condition, slots) != 0;

    public double Value(int formula, int[] slots) => In(slots).Of(model.Asked[formula]);

    private static double Rate(Rule rule, TreeEvaluator evaluator) => evaluator.Of(rule.Guard) != 0 ? evaluator.Of(rule.Rate) : 0;

    private TreeEvaluator In(int[] slots) => TreeEvaluator.In(slots, hasDerived: model.Derived.Length > 0);
}
