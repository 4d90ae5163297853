using Zva.Dsl.Diagnostics;
using Zva.Dsl.Syntax;

namespace Zva.Dsl.Binding;

/// <summary>Orders the symbols so that each comes after those that it reads, and reports cycles. A long chain does not recurse.</summary>
internal sealed class DependencyOrder(ModelSyntax model, SymbolTable symbols, DiagnosticBag diagnostics)
{
    public List<Symbol> Sort()
    {
        var sorted = new List<Symbol>();
        var isDone = new Dictionary<Symbol, bool>();
        var inCycle = new HashSet<Symbol>();
        var path = new Stack<(Symbol Symbol, Queue<Symbol> Reads)>();
        void Visit(Symbol symbol)
        {
            if (!isDone.TryGetValue(symbol, out bool done))
            {
                isDone[symbol] = false;
                path.Push((symbol, new(Reads(symbol).Distinct())));
            }
            else if (!done && !diagnostics.IsFull && !inCycle.Contains(symbol) && !inCycle.Contains(path.Peek().Symbol))
            {
                List<Symbol> cycle = [symbol, .. path.Select(step => step.Symbol).TakeWhile(step => step != symbol).Reverse()];
                inCycle.UnionWith(cycle);
                diagnostics.Report(symbol.Declaration.Name.Span, Problems.Cycle(cycle.ConvertAll(step => step.Name)));
            }
        }

        foreach (var root in symbols.Down is null ? symbols.All : [.. symbols.All, symbols.Down])
        {
            Visit(root);
            while (path.Count > 0)
            {
                if (path.Peek().Reads is { Count: > 0 } reads)
                {
                    Visit(reads.Dequeue());
                }
                else
                {
                    isDone[path.Peek().Symbol] = true;
                    sorted.Add(path.Pop().Symbol);
                }
            }
        }

        return sorted;
    }

    private List<Symbol> Reads(Symbol symbol)
    {
        var found = new List<Symbol>();
        ExprSyntax?[] parts = symbol.Declaration switch
        {
            ValueSyntax value => [value.Value],
            VarSyntax variable => [variable.Range.First, variable.Range.Last, variable.Start],
            ComponentSyntax component =>
                [component.Size, .. component.Clauses.Where(clause => clause.Kind == "unreliability").Select(clause => clause.Value)],
            _ => [.. model.Declarations.OfType<DownSyntax>().Select(down => down.Condition)],
        };
        Collect(parts, Enter(symbol.Indices, null, found), found);
        return found;
    }

    private Scope? Enter(IEnumerable<IndexSyntax> indices, Scope? scope, List<Symbol> found) => indices.Aggregate(scope, (outer, index) =>
    {
        Collect([index.Range.First, index.Range.Last], outer, found);
        return new(index.Name.Text, null, outer);
    });

    private void Collect(IEnumerable<ExprSyntax?> parts, Scope? scope, List<Symbol> found)
    {
        foreach (var part in parts)
        {
            switch (part)
            {
                case ReferenceSyntax reference:
                    Collect(reference, scope, found);
                    break;
                case LoopSyntax loop:
                    Collect([loop.Body], Enter(loop.Indices, scope, found), found);
                    break;
                case not null:
                    Collect(part.Parts, scope, found);
                    break;
            }
        }
    }

    private void Collect(ReferenceSyntax reference, Scope? scope, List<Symbol> found)
    {
        string name = reference.Name.Text;
        var symbol = scope?.Find(reference) is not null ? null : symbols.Find(reference) ?? (name == "down" ? symbols.Down : null);
        if (symbol is not null)
        {
            found.Add(symbol);
        }

        if (reference.Arguments is { } arguments && (symbol is not null || name != "connected"))
        {
            Collect(arguments, scope, found);
        }
    }
}
