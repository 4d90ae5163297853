using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;

namespace Zva.Dsl.Analysis;

/// <summary>Warns about a model that is legal, but probably not what its author meant.</summary>
internal static class Doubts
{
    public static void Report(LoweredModel model, DiagnosticBag diagnostics)
    {
        var atStart = new Evaluator(Known.Start) { AreConnected = nodes => AreConnected(model, nodes) };
        if (model.Down is { Body: var down } && atStart.Evaluate(down) == 1
            && !model.Commands.Any(command => command.IsInstant && atStart.Each(command.Index).Any(_ => atStart.Evaluate(command.Guard) != 0)))
        {
            var reason = (down is Or or ? or.Operands : []).FirstOrDefault(part => atStart.Evaluate(part) == 1) ?? down;
            diagnostics.Report(reason.Span, Problems.DownAtStart());
        }

        if (model.Down is not null || model.Measures.Count > 0)
        {
            var relevant = Relevant(model);
            foreach (var family in model.Variables.Where(family => !relevant.Contains(family)))
            {
                diagnostics.Report(
                    family.Span, Problems.AffectsNothing(family.Kind == VariableKind.Link ? family.Label.Members![0] : family.Name));
            }
        }
    }

    /// <summary>What the predicate and the measures read, what the commands that write those read, and so on.</summary>
    private static HashSet<object> Relevant(LoweredModel model)
    {
        var writers = model.Commands.SelectMany(command => command.Updates, (command, update) => (command, update.Target.Family))
            .ToLookup(write => write.Family, write => write.command);
        var pending = new Stack<Expr>(model.Measures.SelectMany(measure => measure.Expressions()));
        pending.Push(model.Down?.Body ?? Make.False);

        // Every variable has a bearing on when a cycle ends.
        pending.Push(model.Measures.Any(measure => measure.Type == MeasureType.CycleFailure) ? new Initial() : Make.False);
        var relevant = new HashSet<object>();
        while (pending.Count > 0)
        {
            foreach (var part in pending.Pop().Descendants())
            {
                if (part is DefinitionRef read && relevant.Add(read.Definition))
                {
                    pending.Push(read.Definition.Body);
                }

                IEnumerable<VariableFamily> families = part switch
                {
                    VariableRef variable => [variable.Family],
                    Connected when relevant.Add(typeof(Connected)) => model.Variables.Where(family => family.Kind == VariableKind.Link),
                    Initial when relevant.Add(typeof(Initial)) => model.Variables,
                    _ => [],
                };
                var commands = families.Where(relevant.Add).SelectMany(family => writers[family])
                    .Where(command => relevant.Add(command.Name));
                foreach (var expr in commands.SelectMany(command => command.Expressions()))
                {
                    pending.Push(expr);
                }
            }
        }

        return relevant;
    }

    private static bool AreConnected(LoweredModel model, IReadOnlyList<int> nodes)
    {
        var parts = new Partition(model.Nodes.Count);
        foreach (var link in model.Variables.SelectMany(family => family.Links))
        {
            parts.Join(link.Node, link.OtherNode);
        }

        return nodes.All(node => parts.Root(node) == parts.Root(nodes[0]));
    }

    private sealed class Partition(int count)
    {
        private readonly int[] parents = [.. Enumerable.Range(0, count)];

        public void Join(int node, int otherNode) => parents[Root(node)] = Root(otherNode);

        public int Root(int node)
        {
            while (parents[node] != node)
            {
                node = parents[node] = parents[parents[node]];
            }

            return node;
        }
    }
}
