using static Zva.Compiler.Import.Galileo.Logic;

namespace Zva.Compiler.Import.Galileo;

/// <summary>Writes the basic events, and the dependencies and inspections that act on them.</summary>
internal sealed class Events(Tree tree, Script script, Gates gates)
{
    /// <summary>The probability of an event in a static model, by the time in a parameter.</summary>
    public static string Chance(Element element, string time) => element["prob"] is { } chance ? Number(chance)
        : element["lambda"] is { } rate ? $"1 - exp(-{Number(rate)} * {time})"
        : $"1 - exp(-({time} / {Number(element["rate"]!.Value)})^{Number(element["shape"]!.Value)})";

    public void Write()
    {
        tree.Of(Kind.Event).ToList().ForEach(WriteEvent);
        tree.Of(Kind.Inspection).ToList().ForEach(WriteInspection);
        foreach (var dependency in tree.Of(Kind.Dependency))
        {
            WriteChance(dependency, dependency.Amount, gates.Failed(dependency.Inputs[0]), [.. dependency.Inputs.Skip(1).Distinct()]);
        }
    }

    /// <summary>The number of phases that an event has passed.</summary>
    private static string Wear(Element element) => element.HasPhases ? element.Id : $"{element.Id}.failed";

    private string Fails(Element element) =>
        element.Kind == Kind.Event ? $"{Wear(element)} = {Number(element.Phases)}" : $"{script.Name(element, "forced")} = 1";

    private void WriteEvent(Element element)
    {
        double dormancy = element["dorm"] ?? (tree.IsStorm ? 1 : 0), restored = tree.IsStorm ? 0 : element["res"] ?? 0;
        var active = dormancy == 1 || element["lambda"] == 0 || !element.IsTimed ? True : gates.Spares.Active(element);
        var (allowed, runs) = (gates.Allowed(element), dormancy == 0 ? active : True);
        List<string> clauses = [];
        if (element.HasPhases)
        {
            script.Add(Section.Events, element, $"var {element.Id}: 0..{Number(element.Phases)}");
        }

        if (element["lambda"] is > 0 and var rate && (element.HasPhases || element["prob"] is not (null or 1)))
        {
            string speed = runs == active ? Number(rate) : $"if {active} then {Number(rate)} else {Number(dormancy)} * {Number(rate)}";
            var isFree = tree.IsStorm && element.HasPhases ? Compare(element.Id, "<", element.Phases - 1) : False;
            WriteSteps(element, All(runs, Any(isFree, allowed)), speed, restored);
        }
        else if (Life(element, restored) is { } life)
        {
            var when = All(runs, allowed);
            clauses.Add(when == True ? $"fail {life}" : $"fail {life} when {when}");
            clauses.AddRange(runs == active ? [] : [$"active if {active} then 1 else 0", $"dormancy {Number(dormancy)}"]);
        }
        else if (element["lambda"] is null)
        {
            WriteChance(element, element["prob"]!.Value, True, [element]);
        }

        if (element["repair"] is > 0 and var repair)
        {
            if (element.IsInspected)
            {
                string flag = script.Variable(Section.Inspections, element, "in_repair", 1);
                script.Transition(Section.Inspections, element, "is_mended", Is(flag, 1),
                    $"rate {Number(repair)}  set {Wear(element)} = 0, {flag} = 0");
            }
            else if (element.HasPhases)
            {
                script.Transition(Section.Events, element, "is_mended", gates.Failed(element), $"rate {Number(repair)}  set {element.Id} = 0");
            }
            else
            {
                clauses.Add($"repair {Number(repair)}");
            }
        }

        if (!element.HasPhases)
        {
            script.Add(Section.Events, element, $"component {element.Id} {{ {string.Join("  ", clauses)}{(clauses.Count > 0 ? " " : "")}}}");
        }
    }

    private static string? Life(Element element, double restored) =>
        element["lambda"] is > 0 and var rate ? Number(rate) + (restored > 0 ? $" * (1 - {Number(restored)})" : "")
        : element["shape"] is { } shape ? $"after weibull(shape = {Number(shape)}, scale = {Number(element["rate"]!.Value)})"
        : element["mean"] is { } mean ? $"after lognormal(median = exp({Number(mean)}), sigma = {Number(element["stddev"]!.Value)})"
        : null;

    /// <summary>Each step may restore the event instead. With 'prob', the first step decides whether it can ever fail.</summary>
    private void WriteSteps(Element element, Term when, string rate, double restored)
    {
        void Step(string role, Term applies, string chance, string? decision)
        {
            string also = decision is null ? "" : $", {decision} = 1";
            string outcomes = restored == 0 && decision is null ? $"set {Wear(element)} += 1"
                : $"with {chance}(1 - {Number(restored)}) set {Wear(element)} += 1{also}  with {chance}{Number(restored)} set {Wear(element)} = 0{also}"
                    + (decision is null ? "" : $"  otherwise set {decision} = 2");
            var guard = All(Compare(Wear(element), "<", element.Phases), applies, when);
            script.Transition(Section.Events, element, role, guard, $"rate {rate}  {outcomes}", "failure");
        }

        string? fate = element["prob"] is null or 1 ? null : script.Variable(Section.Events, element, "fate", 2);
        Step("wears", fate is null ? True : Is(fate, 1), "", null);
        Step("shows_its_fate", fate is null ? False : Is(fate, 0), $"{Number(element["prob"] ?? 1)} * ", fate);
    }

    /// <summary>One draw decides for all the dependents. Each then fails as soon as no restriction forbids it.</summary>
    private void WriteChance(Element owner, double chance, Term trigger, List<Element> dependents)
    {
        if (chance is > 0 and < 1)
        {
            string draw = script.Variable(Section.Dependencies, owner, "draw", 2);
            var when = All(trigger, Is(draw, 0), Any(dependents.Select(dependent => !gates.Failed(dependent))));
            script.Transition(Section.Dependencies, owner, "is_drawn", when,
                $"immediately  with {Number(chance)} set {draw} = 1  otherwise set {draw} = 2");
            trigger = Is(draw, 1);
        }

        foreach (var dependent in chance > 0 ? dependents : [])
        {
            string role = dependent == owner ? "fails" : $"fails_{dependent.Id}";
            var when = All(trigger, dependent.Kind == Kind.Event ? gates.Allowed(dependent) : True);
            script.Transition(Section.Dependencies, owner, role, when, $"immediately  set {Fails(dependent)}", "failure");
        }
    }

    /// <summary>If one event has passed its 'interval' of phases, all are mended: at once, or at their rates of repair.</summary>
    private void WriteInspection(Element inspection)
    {
        List<Element> events = [.. inspection.Inputs.Distinct().Where(input => input.IsInspected)];
        if (events.Count == 0)
        {
            return;
        }

        var finds = events.TrueForAll(each => each["interval"] == 1) ? True
            : script.Let(inspection, "finds", Any(events.Select(each => Compare(Wear(each), ">=", each["interval"]!.Value))));
        string Set(string variable, Term when, int value) =>
            when == True ? $"{variable} = {Number(value)}" : $"{variable} = if {when} then {Number(value)} else {variable}";
        var assignments = events.ConvertAll(each => each["repair"] > 0
            ? Set(script.Name(each, "in_repair"), All(finds, Compare(Wear(each), ">", 0)), 1)
            : Set(Wear(each), finds, 0));
        var (timing, isDue) = ($"{(inspection.Count == 0 ? "every" : "rate")} {Number(inspection.Amount)}", True);
        if (inspection.Count > 1)
        {
            string phase = script.Variable(Section.Inspections, inspection, "phase", inspection.Count - 1);
            script.Transition(Section.Inspections, inspection, "nears", Compare(phase, "<", inspection.Count - 1),
                $"{timing}  set {phase} += 1");
            (isDue, assignments) = (Is(phase, inspection.Count - 1), [$"{phase} = 0", .. assignments]);
        }

        script.Transition(Section.Inspections, inspection, "is_made", isDue, $"{timing}  set {string.Join(", ", assignments)}");
    }
}
