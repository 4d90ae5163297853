using Zva.Dsl.Binding;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;

namespace Zva.Dsl.Lowering;

/// <summary>Turns components, spares, crews and transitions into guarded commands.</summary>
internal sealed class Lowerer
{
    private readonly DefinitionList definitions;
    private readonly CrewService crews;
    private readonly NameTable names;

    /// <summary>The crews that have a client which is not plain.</summary>
    private readonly HashSet<BoundCrew?> tangled;

    private Lowerer(BoundModel bound)
    {
        definitions = new(bound.Model.Definitions, bound.Names.Concat(bound.Model.Definitions.Select(definition => definition.Name)));
        crews = new([.. bound.Behaviours.OfType<BoundComponent>()], definitions);
        names = new(bound.Behaviours.OfType<BoundTransition>().Select(transition => transition.Name));
        tangled = [.. bound.Behaviours.OfType<BoundComponent>().Where(component => !IsPlain(component)).Select(component => component.Crew)];
    }

    public static LoweredModel Lower(BoundModel bound)
    {
        var lowerer = new Lowerer(bound);
        var orders = new Orders(lowerer.definitions);
        List<CommandFamily> commands = [.. bound.Behaviours.SelectMany(lowerer.Commands)
            .Select(command => bound.Model.Rarity is null ? command : command with { Order = orders.Of(command.Rate) })];
        return Hoister.Hoist(bound.Model with { Commands = commands, Definitions = lowerer.definitions.All }, lowerer.definitions.Names);
    }

    private CommandFamily Transition(BoundTransition transition)
    {
        var (name, index, rate) = (transition.Name, transition.Index, transition.Rate);
        string outcome = transition.Outcome is null ? "" : $" ({transition.Outcome})";
        var label = index is null ? new Label(name, outcome) : new(name + "(", ")" + outcome) { Index = index };
        name = outcome == "" ? name : names.Fresh(name + "Outcome");
        return new(name, label, index, rate.When, rate.Value, transition.Updates, transition.IsFailure, rate.Span, rate.Text)
        {
            IsInstant = rate.IsInstant,
            Step = transition.Updates.Count == 1 && !rate.IsInstant ? Steps.Of(transition.Updates[0], rate.When) : 0,
            Clock = rate.Law is not { } law ? null
                : law.Name == "every" ? new(law.Name, law, Make.One, Make.One, Make.One, Make.Zero)
                : new("after", law, While(rate, Make.One), Make.One, Make.One, Make.Zero),
        };
    }

    private static Expr While(BoundRate rate, Expr value) => Make.If(rate.When, value, Make.Zero);

    /// <summary>Whether each unit fails and is repaired whatever the state, but for its crew.</summary>
    private static bool IsPlain(BoundComponent component) => component is { Active: null, IsRepairedTogether: false }
        && new[] { component.Fail, component.Repair }.All(rate => rate is null || (rate.When == Make.True && !rate.Value.ReadsState()));

    private static Clock Lives(BoundComponent component, BoundRate fail, Expr up) => new(
        "life",
        fail.Law!,
        up,
        component.Active is { } active ? Make.Call(Function.Min, up, active) : up,
        While(fail, Make.One),
        While(fail, component.Dormancy ?? Make.Zero));

    private static Clock Repairs(BoundComponent component, BoundRate repair, Expr failed, Expr served)
    {
        var count = component.IsRepairedTogether ? Make.Call(Function.Min, failed, Make.One) : failed;
        var (running, speed) = component.Crew?.IsShared == true ? (count, Make.Divide(served, failed)) : (served, Make.One);
        return new("repair", repair.Law!, count, running, While(repair, speed), Make.Zero);
    }

    /// <summary>The number of units that fail at the full rate, with each spare counted as its dormancy.</summary>
    private static Expr Exposure(BoundComponent component, Expr up)
    {
        if (component.Active is not { } active)
        {
            return up;
        }

        var inService = Make.Call(Function.Min, up, active);
        return component.Dormancy is null or Constant { Value: 0 }
            ? inService
            : Make.Add(inService, Make.Multiply(component.Dormancy, Make.Call(Function.Max, Make.Subtract(up, active), Make.Zero)));
    }

    private IEnumerable<CommandFamily> Commands(BoundBehaviour behaviour)
    {
        if (behaviour is not BoundComponent component)
        {
            yield return Transition((BoundTransition)behaviour);
            yield break;
        }

        var failed = Make.Member(component.Family);
        bool isSingle = component.Family.High is Constant { Value: 1 };
        if (component.Fail is { } fail)
        {
            var up = Make.Up(failed);
            var guard = Make.Compare(up, Relation.Greater, Make.Zero);
            yield return Command(component, fail, guard, Exposure(component, isSingle ? Make.One : up), step: 1) with
            {
                Clock = fail.Law is null ? null : Lives(component, fail, up),
            };
        }

        if (component.Repair is { } repair)
        {
            var guard = Make.Compare(failed, Relation.Greater, Make.Zero);
            var (served, even) = component.IsRepairedTogether ? (Make.One, null) : crews.Served(component, isSingle ? Make.One : failed);
            yield return Command(component, repair, guard, served, step: component.IsRepairedTogether && !isSingle ? 0 : -1) with
            {
                EvenRate = even is null ? null : Make.Multiply(even, repair.Value),
                Clock = repair.Law is null ? null : Repairs(component, repair, failed, served),
            };
        }
    }

    /// <summary>A component's failure for a step of 1, its repair for -1, and the repair of all its units for 0.</summary>
    private CommandFamily Command(BoundComponent component, BoundRate rate, Expr guard, Expr units, int step)
    {
        var failed = Make.Member(component.Family);
        var value = step == 0 ? Make.Zero : Make.Sum([new(failed), new(Make.One, Inverse: step < 0)]);
        return new(
            names.Fresh(component.Family.Name + (step > 0 ? "Fails" : "IsRepaired")),
            component.Subject with { Suffix = component.Subject.Suffix + (step > 0 ? " fails" : " is repaired") },
            component.Family.Index,
            Make.And(guard, rate.When),
            Make.Multiply(units, rate.Value),
            [new(failed, value)],
            IsFailure: step > 0,
            rate.Span,
            rate.Text)
        {
            Step = step,
            IsFree = IsPlain(component) && (component.Crew is null || (component.Crew.IsShared && !tangled.Contains(component.Crew))),
        };
    }
}
