using static Zva.Compiler.Import.Galileo.Logic;

namespace Zva.Compiler.Import.Galileo;

/// <summary>Says when each element is failed, and writes the gates and what they remember.</summary>
internal sealed class Gates
{
    private readonly Tree tree;
    private readonly Script script;
    private readonly Dictionary<(Element Gate, Element Event), Term> supposed = [];

    public Gates(Tree tree, Script script)
    {
        (this.tree, this.script) = (tree, script);
        Spares = new(tree, script, element => Failed(element));
    }

    public Spares Spares { get; }

    /// <summary>That an element is failed, or would be if an event failed now.</summary>
    public Term Failed(Element element, Element? failing = null)
    {
        if (element.Kind == Kind.Event)
        {
            return element == failing ? True
                : element.HasPhases ? Is(element.Id, element.Phases)
                : new($"{element.Id}.up == 0", Binding.Comparison, true) { Opposite = $"{element.Id}.up == 1" };
        }

        return failing is null || !element.Below.Contains(failing) ? new(element.Id)
            : supposed.TryGetValue((element, failing), out var known) ? known
            : supposed[(element, failing)] = script.Let(element, $"if_{failing.Id}", Formula(element, failing));
    }

    /// <summary>That no sequence or mutex forbids an event to fail now.</summary>
    public Term Allowed(Element failing) =>
        All(Element.Reach([failing], each => each.HasValue ? each.Users : []).Where(each => each.IsRestriction).SelectMany(restriction =>
            restriction.Inputs.Index().Where(each => each.Item.Below.Contains(failing)).Select(each => Any(
                !Failed(each.Item, failing),
                restriction.Kind == Kind.Mutex
                    ? All(restriction.Inputs.Where(other => other != each.Item).Select(other => !Failed(other, failing)))
                : each.Index == 0 ? True
                : Failed(restriction.Inputs[each.Index - 1], failing)))));

    public void Write()
    {
        foreach (var gate in tree.Elements.Where(each => each.IsGate
            || (each.Kind == Kind.Sequence && (each == tree.Top || each.Users.Count > 0))))
        {
            script.Add(Section.Gates, gate, $"let {gate.Id} = {Formula(gate, null)}");
            if (gate.Triggers.Any())
            {
                script.Variable(Section.Dependencies, gate, "forced", 1);
            }

            if (gate.Kind is Kind.Pand or Kind.Por)
            {
                WriteOrder(gate, gate.Inputs.ConvertAll(input => Failed(input)));
            }
        }

        Spares.WriteClaims();
    }

    private bool Counts(Element gate) => gate.IsExclusive || tree.Recovers(gate);

    private Term Formula(Element gate, Element? failing)
    {
        var inputs = gate.Inputs.ConvertAll(input => Failed(input, failing));
        var own = gate.Kind switch
        {
            Kind.Or => Any(inputs),
            Kind.Vote => AtLeast(gate.Count, inputs),
            Kind.Spare => All(gate.Inputs.Zip(inputs, (input, failed) => Any(failed, Spares.IsTaken(input, gate)))),
            Kind.Pand or Kind.Por when Counts(gate) => Is(script.Name(gate, "count"), gate.Kind == Kind.Por ? 1 : inputs.Count),
            Kind.Pand or Kind.Por => All([Is(script.Name(gate, "safe"), 0), .. gate.Kind == Kind.Por ? inputs[..1] : inputs]),
            _ => All(inputs),
        };
        return gate.Triggers.Any() ? Any(own, Is(script.Name(gate, "forced"), 1)) : own;
    }

    /// <summary>A gate becomes safe for good when its inputs fail out of order. With strict order or repairs, it counts those in order.</summary>
    private void WriteOrder(Element gate, List<Term> inputs)
    {
        void Instant(string role, Term when, string assignment) =>
            script.Transition(Section.Orders, gate, role, when, $"immediately  set {assignment}");
        if (!Counts(gate))
        {
            var isEarly = gate.Kind == Kind.Por
                ? All(!inputs[0], Any(inputs[1..])) : Any(inputs.Zip(inputs[1..], (one, next) => All(next, !one)));
            Instant("out_of_order", isEarly, $"{script.Variable(Section.Orders, gate, "safe", 1)} = 1");
            return;
        }

        int steps = gate.Kind == Kind.Por ? 1 : inputs.Count;
        string count = script.Variable(Section.Orders, gate, "count", steps);
        foreach (var (i, input) in inputs.Take(steps).Index())
        {
            string place = Number(i + 1);
            var isInTurn = gate.IsExclusive ? !Any(inputs[(i + 1)..]) : True;
            if (!gate.IsExclusive)
            {
                Instant($"recovers_{place}", All(Compare(count, ">", i), !input), $"{count} = {Number(i)}");
            }

            if (!gate.IsExclusive && i > 0)
            {
                // An input that is failed out of turn counts only once it has failed anew.
                string early = script.Variable(Section.Orders, gate, $"early_{place}", 1);
                Instant($"notes_{place}", All(input, Compare(count, "<", i)), $"{early} = 1");
                Instant($"forgets_{place}", !input, $"{early} = 0");
                isInTurn = Is(early, 0);
            }

            Instant($"counts_{place}", All(Is(count, i), input, isInTurn), $"{count} = {place}");
        }
    }
}
