using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Compiler.Export;

/// <summary>Makes a <see cref="FlatModel"/>, with the extra variable that some measures need in a model checker's logic.</summary>
internal sealed class Flattener
{
    private readonly LoweredModel model;
    private readonly Evaluator values;
    private readonly Expander expander;
    private readonly List<string> notes = [];

    private Flattener(LoweredModel model, Evaluator values) => (this.model, this.values, expander) = (model, values, new(model, values));

    public static FlatModel Flatten(LoweredModel model, IReadOnlyDictionary<string, double> settings, IReadOnlyList<ModelMeasure> measures)
    {
        var values = new Evaluator(Known.Defaults) { Settings = settings };
        foreach (var requirement in model.Requirements)
        {
            foreach (int? _ in values.Each(requirement.Index).Where(_ => values.Evaluate(requirement.Holds) == 0))
            {
                double value = values.Evaluate(requirement.Value) ?? double.NaN;
                throw new ExportException(
                    requirement.Span, Problems.BadSetting(requirement.Rule, value, values.Where(requirement.Value.FreeIndices())));
            }
        }

        var flat = new Flattener(model, values).Run(measures);
        return values.IsSpent ? throw new ExportException(model.Span, Problems.TooLargeToExport()) : flat;
    }

    private static Expr Is(Expr variable, double value) => Make.Compare(variable, Relation.Equal, Make.Number(value));

    private static Expr Changes(Update update) =>
        update.Value is Sum { Terms: [{ Inverse: false, Value: VariableRef read }, { Value: Constant }] }
            && read.Family == update.Target.Family
            ? Make.True
            : Make.Compare(update.Value, Relation.NotEqual, update.Target);

    private static IEnumerable<Expr> Multipliers(Expr rate) =>
        rate is Product product ? product.Factors.Where(factor => !factor.Inverse).SelectMany(factor => Multipliers(factor.Value)) : [rate];

    private FlatModel Run(IReadOnlyList<ModelMeasure> measures)
    {
        notes.Add($"{model.Name}, exported by Zva.{(model.UsesTimeUnits ? " Times are in hours." : "")}");
        notes.AddRange(
            model.Parameters.Select(each => $"{each.Name} = {Numeral.Of(values.Evaluate(new ParameterRef(each)) ?? double.NaN)}"));

        Expr isReady = Make.True;
        List<FlatCommand> commands = [.. model.Commands.SelectMany(Members)];
        if (model.IsStatic)
        {
            isReady = Draw(commands);
        }
        else if (measures.Any(measure => measure.Type == MeasureType.CycleFailure || measure.Taboo is not null))
        {
            var jumped = expander.Variable("jumped", Make.Zero, Make.One, Make.Zero);
            notes.Add($"{jumped.Family.Name} is 1 from the first transition on.");
            commands = commands.ConvertAll(command => command with { Updates = [.. command.Updates, new(jumped, Make.One)] });
            isReady = Is(jumped, 1);
        }

        List<Property> properties = [.. measures.Select(measure => Property(measure, isReady, commands))];
        var lines = notes.ConvertAll(Identifiers.Ascii);
        return new(new Identifiers().For(model.Name), lines, expander.Variables, expander.Formulas, commands, properties);
    }

    private IEnumerable<FlatCommand> Members(CommandFamily command)
    {
        Expr Expand(Expr expr) => expander.Expand(expr, command.Span);
        foreach (int? member in values.Each(command.Index).Where(_ => values.Evaluate(command.Guard) != 0))
        {
            var (guard, rate) = (Expand(command.Guard), Expand(command.Rate));
            List<Update> updates =
                [.. command.Updates.Select(update => new Update((VariableRef)Expand(update.Target), Expand(update.Value)))];
            if (rate.Bounds() is { Low: < 0, High: <= 0 } && Multipliers(rate).Any(factor => factor is Constant { Value: < 0 }))
            {
                throw new ExportException(command.Span, Problems.NegativeExportedRate(command.Label.Of(member)));
            }

            // A transition of rate 0, or one that changes nothing, does not exist: it would count as the first jump.
            var exists = Make.And([.. NotZero(rate, guard), Make.Or(updates.Select(Changes))]);
            guard = Make.And([guard, exists, .. command.Step == 0 ? updates.SelectMany(InRange) : []]);
            if (guard is not Constant { Value: 0 })
            {
                yield return new(Identifiers.Ascii(command.Label.Of(member)), guard, rate, updates);
            }
        }
    }

    private static IEnumerable<Expr> NotZero(Expr rate, Expr guard)
    {
        var printer = new Printer([]);
        HashSet<string> positive = [.. guard.Conjuncts().OfType<Comparison>()
            .Where(test => test is { Relation: Relation.Greater, Right: Constant { Value: >= 0 } }).Select(test => printer.Print(test.Left))];
        return Multipliers(rate).Where(factor => !(factor.Bounds().Low > 0) && !positive.Contains(printer.Print(factor)))
            .Select(factor => Make.Compare(factor, Relation.NotEqual, Make.Zero));
    }

    // A symbolic engine refuses an update that leaves its range, even in a state that cannot be reached.
    private Expr[] InRange(Update update)
    {
        var (bounds, range, family) = (update.Value.Bounds(), update.Target.Bounds(), update.Target.Family);
        return
        [
            bounds.Low >= range.Low ? Make.True : Make.Compare(update.Value, Relation.GreaterOrEqual, family.Low),
            bounds.High <= range.High ? Make.True : Make.Compare(update.Value, Relation.LessOrEqual, family.High),
        ];
    }

    /// <summary>Adds commands that decide a static model's units one by one, and gives the condition that all are decided.</summary>
    private Expr Draw(List<FlatCommand> commands)
    {
        var draws = model.Variables.SelectMany(family => values.Each(family.Index).Select(_ => (
            Failed: (VariableRef)expander.Expand(Make.Member(family)), Chance: expander.Expand(family.Unreliability ?? Make.Zero)))).ToList();
        double total = draws.Sum(draw => ((Constant)draw.Failed.Family.High).Value), first = 0;
        var drawn = total <= Limits.Magnitude
            ? expander.Variable("drawn", Make.Zero, Make.Number(total), Make.Zero)
            : throw new ExportException(model.Span, Problems.TooLargeToExport());
        notes.Add($"The model is static: each transition decides one unit, and {drawn.Family.Name} counts them.");

        var next = new Update(drawn, Make.Add(drawn, Make.One));
        foreach (var (failed, chance) in draws)
        {
            double end = first + ((Constant)failed.Family.High).Value;
            var turn = Make.And(
                Make.Compare(drawn, Relation.GreaterOrEqual, Make.Number(first)), Make.Compare(drawn, Relation.Less, Make.Number(end)));
            string name = Identifiers.Ascii(failed.Family.Label.Prefix);
            var fails = new Update(failed, Make.Add(failed, Make.One));
            FlatCommand[] outcomes =
            [
                new(name + " rises", Make.And([turn, .. InRange(fails)]), chance, [next, fails]),
                new(name + " stays", turn, Make.Subtract(Make.One, chance), [next]),
            ];
            commands.AddRange(outcomes.Where(outcome => outcome.Rate is not Constant { Value: 0 }));
            first = end;
        }

        return Is(drawn, total);
    }

    /// <summary>The total rate of the commands that bring the system down from a state.</summary>
    private Expr RateOfFailing(Expr down, List<FlatCommand> commands)
    {
        var rates = commands.Select(command => (command, Then: expander.After(command.Updates, down)))
            .Where(each => each.Then is not null)
            .Select(each => Make.If(Make.And(each.command.Guard, each.Then!), each.command.Rate, Make.Zero));
        return Make.If(down, Make.Zero, Make.Add([.. rates]));
    }

    /// <summary>A measure's property, given where its conditions start to count: after the first jump, or after the last draw.</summary>
    private Property Property(ModelMeasure measure, Expr isReady, List<FlatCommand> commands)
    {
        string name = measure.Name;
        var target = expander.Expand(measure.Target);
        double? horizon = measure.Horizon is null ? null : ((Constant)expander.Expand(measure.Horizon)).Value;
        Reachability Before(Expr taboo) => new(name, Make.Or(Make.Not(isReady), Make.Not(expander.Expand(taboo))), Make.And(isReady, target));
        ExpectedReward TimeDown(double weight) => new(name, Make.If(target, Make.Number(weight), Make.Zero), null, horizon);
        return measure.Type switch
        {
            MeasureType.CycleFailure => Before(new Initial()),
            MeasureType.Probability => Before(measure.Taboo!),
            MeasureType.StaticUnreliability => new Reachability(name, Make.True, Make.And(isReady, target)),
            MeasureType.Mttf => new ExpectedReward(name, Make.One, target),
            MeasureType.Accumulated => new ExpectedReward(name, expander.Expand(measure.Rate!), target),
            MeasureType.AccumulatedWithin or MeasureType.Average => new ExpectedReward(name, expander.Expand(measure.Rate!), null, horizon),
            MeasureType.Frequency => new ExpectedReward(name, RateOfFailing(target, commands), null),
            MeasureType.ProbabilityAt => new Reachability(name, Make.True, target, horizon) { IsAtHorizon = true },
            MeasureType.ProbabilityWithin when measure.Taboo is { } taboo => Before(taboo) with { Goal = target, Horizon = horizon },
            MeasureType.Unavailability => new SteadyState(name, target),
            MeasureType.Downtime => TimeDown(1),
            MeasureType.IntervalUnavailability when Make.IsFinite(1 / horizon!.Value) => TimeDown(1 / horizon.Value),

            // Over no time at all, the share of time down is whether the start is down.
            _ => new Reachability(name, Make.True, target, horizon),
        };
    }
}
