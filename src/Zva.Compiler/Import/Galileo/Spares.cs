using static Zva.Compiler.Import.Galileo.Logic;

namespace Zva.Compiler.Import.Galileo;

/// <summary>Who holds each shared spare, and when each element is active. A gate uses the first of its inputs that it can have.</summary>
internal sealed class Spares
{
    private readonly Tree tree;
    private readonly Script script;
    private readonly Func<Element, Term> failed;

    /// <summary>What becomes active together: in Storm all that gates other than spares join, and in DFTCalc each element by itself.</summary>
    private readonly Dictionary<Element, HashSet<Element>> modules = [];
    private readonly Dictionary<HashSet<Element>, Term?> activity = [];
    private readonly HashSet<HashSet<Element>> circular = [];

    public Spares(Tree tree, Script script, Func<Element, Term> failed)
    {
        (this.tree, this.script, this.failed) = (tree, script, failed);
        foreach (var element in tree.Elements.Where(element => !modules.ContainsKey(element)))
        {
            var module = Element.Reach([element], each => tree.IsStorm ? each.Users.Where(Joins).Concat(Joins(each) ? each.Inputs : []) : []);
            module.ToList().ForEach(member => modules[member] = module);
        }
    }

    /// <summary>That another gate has an input of this one.</summary>
    public Term IsTaken(Element input, Element gate) => input == gate.Inputs[0] ? False
        : input.IsPrimary ? True
        : Any(input.Claimants.Where(other => other != gate).Select(other => Holds(other, input)));

    public void WriteClaims()
    {
        foreach (var spare in tree.Elements.Where(element => element.IsShared))
        {
            var gates = spare.Claimants;
            string user = script.Variable(Section.Orders, spare, "user", gates.Count);
            var isIdle = Any(gates.Where(tree.Recovers).Select(gate => All(Holds(gate, spare), !All(Needs(gate, spare), MayClaim(gate)))));
            script.Transition(Section.Orders, spare, "is_released", Any(failed(spare), isIdle), $"immediately  set {user} = 0");
            foreach (var (i, gate) in gates.Index())
            {
                var when = All(Is(user, 0), !failed(spare), Needs(gate, spare), MayClaim(gate));
                script.Transition(Section.Orders, gate, $"claims_{spare.Id}", when, $"immediately  set {user} = {Number(i + 1)}");
            }
        }
    }

    /// <summary>That an element fails at its full rate.</summary>
    public Term Active(Element element, int level = 0)
    {
        var module = modules[element];
        var root = module.MaxBy(member => member.Rank)!;
        if (!activity.TryAdd(module, null))
        {
            circular.UnionWith(activity[module] is null ? [module] : []);
            return activity[module] ?? Is(script.Name(root, "active"), 1);
        }

        // In Storm's dialect modules can activate one another in a chain that is longer than the tree is high.
        tree.CheckLevel(element, level);
        var uses = module.SelectMany(member => member.Users.Where(user => !module.Contains(user)).Select(user => (Input: member, User: user)))
            .Where(use => use.User.Kind == Kind.Spare || (!tree.IsStorm && use.User.IsGate)).ToList();
        uses.AddRange(module.Where(member => member.Kind == Kind.Spare)
            .SelectMany(gate => gate.Inputs.Where(module.Contains).Select(input => (input, gate))));
        bool isAlways = module.Contains(tree.Top) || uses.Count == 0
            || (!tree.IsStorm && (root.IsPrimary || root.Users.Exists(user => user.Kind == Kind.Dependency && user.Inputs[0] == root)));
        var active = isAlways ? True : Any(uses.Select(use => All(Active(use.User, level + 1), Uses(use.User, use.Input))));

        // What else watches a part of a spare can tell that it stays active after the spare has failed, and that a failed one never was.
        bool isWatched = module.Count > 1
            && (uses.DistinctBy(use => use.Input).Count() > 1 || module.Any(member => member.Users.Exists(user => !user.IsGate)));
        if ((active != True && isWatched) || circular.Contains(module))
        {
            var when = Any(uses.Select(use => All(Active(use.User, level + 1), Uses(use.User, use.Input), !failed(use.Input))));
            script.Transition(Section.Activations, root, "starts", when,
                $"immediately  set {script.Variable(Section.Activations, root, "active", 1)} = 1");
            return activity[module] = Is(script.Name(root, "active"), 1);
        }

        return activity[module] = script.Let(root, "is_active", active);
    }

    private static bool Joins(Element element) => element.IsGate && element.Kind != Kind.Spare;

    /// <summary>A dormant gate claims spares in Storm, but not in DFTCalc.</summary>
    private Term MayClaim(Element gate) => tree.IsStorm ? True : Active(gate);

    private Term Holds(Element gate, Element spare) => Is(script.Name(spare, "user"), spare.Claimants.IndexOf(gate) + 1);

    private Term Needs(Element gate, Element input) =>
        All(gate.Inputs.TakeWhile(earlier => earlier != input).Select(earlier => Any(failed(earlier), IsTaken(earlier, gate))));

    private Term Uses(Element gate, Element input) => gate.Kind != Kind.Spare ? True
        : input.IsShared ? Holds(gate, input)
        : All(!IsTaken(input, gate), Needs(gate, input));
}
