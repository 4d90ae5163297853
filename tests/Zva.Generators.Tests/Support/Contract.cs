using Zva.Chains;
using Zva.CompilerServices;
using Zva.Dsl.Expressions;
using Zva.Instances;

namespace Zva.Generators.Tests.Support;

/// <summary>Holds a model's generated code to what the runtime relies on, and to the compiler's own evaluator, in random states.</summary>
internal sealed class Contract : IKernelUser<IKernel>
{
    private const int MostMembersTried = 60;

    private readonly Random random = new(1);
    private readonly Dictionary<(Shape, double Sum), bool> truths = [];
    private readonly LoweredModel lowered;
    private readonly IModel model;
    private readonly Chain chain;
    private readonly IKernel kernel;
    private readonly IKernel interpreted;

    private Contract(LoweredModel lowered, IModel model)
    {
        (this.lowered, this.model, chain) = (lowered, model, model.Measures[0].Chain);
        kernel = chain.Specialize(this);
        interpreted = Instantiator.Whole(model.Measures[0].Question.Table!).Interpret().Specialize(this);
    }

    public static void Check(LoweredModel lowered, IModel model, int states)
    {
        var contract = new Contract(lowered, model);
        for (int i = 0; i < states; i++)
        {
            int[] state = contract.RandomState(share: i == 0 ? 0 : contract.random.NextDouble());
            var evaluator = contract.EvaluatorAt(state);
            contract.CheckDerived(state);
            contract.CheckCommands(state, evaluator);
            contract.CheckMeasures(state, evaluator);
            contract.CheckTable(state);
        }
    }

    public IKernel Use<TKernel>(Chain<TKernel> specialised)
        where TKernel : struct, IKernel => specialised.Kernel;

    private static void AssertClose(double? expected, double actual, string what) => Assert.True(
        expected is not { } value || value.Equals(actual)
            || Math.Abs(value - actual) <= 1e-12 * Math.Abs(value), $"{what} is {actual}, not {expected}");

    private int[] RandomState(double share)
    {
        int[] state = [.. chain.Initial];
        for (int i = 0; i < chain.Variables.Length; i++)
        {
            state[i] = random.NextDouble() < share * share ? random.Next(chain.Variables[i].Low, chain.Variables[i].High + 1) : state[i];
        }

        kernel.Derive(state);
        return state;
    }

    /// <summary>A state that agrees with this one on some slots, and is random on the others.</summary>
    private int[] AgreeingOn(Slots reads, int[] state)
    {
        int[] other = RandomState(share: 1);
        Array.ForEach(reads.ToArray(), slot => other[slot] = state[slot]);
        return other;
    }

    private int SlotOf(VariableFamily family, int? index) =>
        lowered.Variables.TakeWhile(earlier => earlier != family).Sum(earlier => earlier.Count) + (index - family.Index?.From ?? 0);

    private Evaluator EvaluatorAt(int[] state) => new(chain.IsInitial(state) ? Known.Start : Known.Defaults)
    {
        Variables = (family, index) => state[SlotOf(family, index)],
        AreConnected = nodes =>
        {
            HashSet<int> reached = [nodes[0]];
            var working = chain.Description.Links.Where(link => state[link.Variable] == 0).ToList();
            while (working.Find(link => reached.Contains(link.Node) != reached.Contains(link.OtherNode)) is { } bridge)
            {
                reached.UnionWith([bridge.Node, bridge.OtherNode]);
            }

            return reached.IsSupersetOf(nodes);
        },
    };

    /// <summary>The table must give the same bits as the code, since a tie may decide a condition.</summary>
    private void CheckTable(int[] state)
    {
        int[] derived = [.. state];
        interpreted.Derive(derived);
        Assert.Equal(state, derived);
        double[] expected = new double[chain.Commands.Length], actual = new double[chain.Commands.Length];
        kernel.Rates(state, expected);
        interpreted.Rates(state, actual);
        Assert.Equal(expected, actual);
        Assert.All(model.Measures.Select(measure => measure.Quantity.Target.Number), number =>
            Assert.Equal(kernel.Holds(number, state), interpreted.Holds(number, state)));
    }

    private void CheckDerived(int[] state)
    {
        var derived = chain.Description.Derived;
        for (int i = 0, slot = chain.Variables.Length; i < derived.Length; i++, slot++)
        {
            Slots Behind(Slots reads) => Slots.Join(
                [reads, .. reads.ToArray().Where(read => read >= chain.Variables.Length)
                    .Select(read => Behind(derived[read - chain.Variables.Length]))]);

            Assert.All(derived[i].ToArray(), read => Assert.InRange(read, 0, slot - 1));
            int[] other = AgreeingOn(Behind(derived[i]), state);
            kernel.Derive(other);
            Assert.Equal(state[slot], other[slot]);
        }
    }

    private void CheckCommands(int[] state, Evaluator evaluator)
    {
        double[] rates = new double[chain.Commands.Length];
        kernel.Rates(state, rates);
        int number = 0;
        foreach (var family in lowered.Commands)
        {
            foreach (int? index in evaluator.Each(family.Index))
            {
                var command = chain.Commands[number];
                Assert.Equal(family.Label.Of(index), command.Name);
                Assert.Equal(rates[number], kernel.Rate(number, state));
                double? guard = evaluator.Evaluate(family.Guard);
                double mean = command.Clock?.Law.Mean ?? 1;
                AssertClose(guard is null ? null : guard == 0 ? 0 : evaluator.Evaluate(family.Rate) / mean, rates[number], command.Name);
                if (random.Next(family.Count) < MostMembersTried)
                {
                    int[] other = AgreeingOn(command.Reads, state);
                    Assert.True(rates[number].Equals(kernel.Rate(number, other)), $"{command.Name} reads more than it says");
                    if (guard == 1)
                    {
                        CheckEffect(number, family, evaluator, state, other);
                    }
                }

                number++;
            }
        }

        Assert.Equal(rates.Length, number);
    }

    private void CheckEffect(int number, CommandFamily family, Evaluator evaluator, int[] state, int[] other)
    {
        var command = chain.Commands[number];
        AssertClose(evaluator.Evaluate(family.Order), kernel.Order(number, state), $"The order of {command.Name}");
        var targets = family.Updates.Select(update => update.Target);
        Assert.Equal(
            targets.Select(target => SlotOf(target.Family, target.Index is null ? null : (int?)evaluator.Evaluate(target.Index))),
            command.Writes);
        foreach (int[] slots in new[] { state, other })
        {
            double[] values = [.. command.Writes.Select(slot => slots[slot] + (double)command.Step)];
            if (command.Step == 0)
            {
                kernel.Update(number, slots, values);
            }

            Assert.All(
                values, (value, i) => AssertClose(evaluator.Evaluate(family.Updates[i].Value), value, $"Update {i} of {command.Name}"));
        }
    }

    private void CheckMeasures(int[] state, Evaluator evaluator)
    {
        foreach (var (declared, quantity) in lowered.Measures.Zip(model.Measures.Select(measure => measure.Quantity)))
        {
            foreach (var (expr, condition) in new[] { (declared.Target, quantity.Target), (declared.Taboo, quantity.Taboo) })
            {
                if (condition is not null)
                {
                    bool holds = kernel.Holds(condition.Number, state);
                    AssertClose(evaluator.Evaluate(expr!), holds ? 1 : 0, $"The condition of {declared.Name}");
                    CheckShape(condition.Shape, holds, state);
                }
            }

            if (quantity.Rate is { } rate)
            {
                double value = kernel.Value(rate.Number, state);
                AssertClose(evaluator.Evaluate(declared.Rate!), value, $"The rate of {declared.Name}");
                if (double.IsFinite(value))
                {
                    CheckShape(rate.Positive!, value > 0, state);
                }
            }
        }
    }

    private void CheckShape(Shape shape, bool holds, int[] state)
    {
        int count = chain.Variables.Length;
        Assert.True(
            holds == shape.Holds(state[..count], chain.Initial.AsSpan(0, count)),
            $"The shape '{shape.Text}' is wrong in {chain.Describe(state)}");
        CheckParts(shape, state[..count]);
    }

    private void CheckParts(Shape shape, int[] variables)
    {
        Assert.True(shape.Kind is not (ShapeKind.Any or ShapeKind.All) || shape.Parts.Length > 1);
        foreach (var part in shape.Parts.Where(_ => random.Next(shape.Parts.Length) < MostMembersTried))
        {
            CheckParts(part, variables);
        }

        foreach (var term in shape.Terms)
        {
            Assert.Equal(term.Value(variables), term.Value(AgreeingOn(term.Reads, variables)[..variables.Length]));
        }

        // Sums of eighths are exact, so rounding cannot be the reason why two states of one sum differ.
        double[] values = [.. shape.Terms.Select(term => term.Value(variables))];
        if (shape.Kind == ShapeKind.Test && values.All(value => double.IsInteger(8 * value) && Math.Abs(value) < 1e12))
        {
            bool holds = shape.Predicate!(variables);
            truths.TryAdd((shape, values.Sum()), holds);
            Assert.True(truths[(shape, values.Sum())] == holds, $"The sum of the terms of '{shape.Text}' does not decide it");
        }
    }
}
