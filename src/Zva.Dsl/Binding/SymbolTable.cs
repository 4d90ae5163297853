using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;

namespace Zva.Dsl.Binding;

/// <summary>Something that an expression can name. It has neither a value nor a family until it is bound, or if it is at fault.</summary>
internal sealed class Symbol(Declaration declaration)
{
    public Declaration Declaration { get; } = declaration;

    public string Name => Declaration.Name.Text;

    public IReadOnlyList<IndexSyntax> Indices =>
        Declaration switch { ComponentSyntax component => component.Indices, VarSyntax variable => variable.Indices, _ => [] };

    public Expr? Value { get; set; }

    public VariableFamily? Family { get; set; }

    /// <summary>A family's own index.</summary>
    public Scope? Scope { get; set; }

    /// <summary>Whether it is declared twice, so that no use of it can be judged.</summary>
    public bool IsAmbiguous { get; set; }

    public bool IsUsed { get; set; }

    public bool UsesTime { get; set; }

    /// <summary>A value that takes the place of the text's.</summary>
    public Given? Given { get; set; }
}

/// <summary>The names of a model's values and nodes. Crews, transitions, estimators and measures each have names of their own.</summary>
internal sealed class SymbolTable
{
    private readonly Dictionary<string, Symbol> byName = [];
    private readonly List<Symbol> symbols = [];
    private readonly ModelSyntax model;
    private readonly DiagnosticBag diagnostics;

    public SymbolTable(ModelSyntax model, DiagnosticBag diagnostics)
    {
        (this.model, this.diagnostics) = (model, diagnostics);
        foreach (var declaration in model.Declarations.Where(declaration => declaration is ValueSyntax or ComponentSyntax or VarSyntax))
        {
            if (Find(declaration.Name.Text) is { } first)
            {
                diagnostics.Report(declaration.Name.Span, Problems.DeclaredTwice(first.Name, first.Declaration.Name.Span.Line));
                first.IsAmbiguous = true;
            }
            else
            {
                symbols.Add(byName[declaration.Name.Text] = new(declaration));
            }
        }

        Down = model.Declarations.OfType<DownSyntax>().FirstOrDefault() is { } down ? new(down) : null;
        Nodes = [.. model.Declarations.OfType<LinkSyntax>().SelectMany(link => link.Edges)
            .SelectMany(edge => new[] { edge.Node.Text, edge.OtherNode.Text }).Distinct()];
        NodeNumbers = Nodes.Select((name, number) => (name, number)).ToDictionary(node => node.name, node => node.number);
    }

    /// <summary>The declared symbols, in the order of the text.</summary>
    public IReadOnlyList<Symbol> All => symbols;

    /// <summary>The failure predicate, if the model has one.</summary>
    public Symbol? Down { get; }

    public IReadOnlyList<string> Nodes { get; }

    public IReadOnlyDictionary<string, int> NodeNumbers { get; }

    public Symbol? Find(string name) => byName.TryGetValue(name, out var symbol) ? symbol : null;

    /// <summary>What a name means, unless it is a call of a function: only a family takes arguments in a function's place.</summary>
    public Symbol? Find(ReferenceSyntax reference)
    {
        var symbol = Find(reference.Name.Text);
        bool isMember = symbol?.Indices.Count is > 0 and int count && reference.Arguments?.Count == count;
        return reference.Arguments is not null && !isMember && Functions.Usages.ContainsKey(reference.Name.Text) ? null : symbol;
    }

    /// <summary>Whether to report a name that is not found: no declaration with a syntax error may have been meant to give it.</summary>
    public bool IsSurelyMissing(string name) => !model.Skipped.Contains(name) && !diagnostics.IsFull;

    /// <summary>The declarations of one kind, without those that repeat a name.</summary>
    public List<T> Distinct<T>()
        where T : Declaration
    {
        var groups = model.Declarations.OfType<T>().GroupBy(declaration => declaration.Name.Text).ToList();
        foreach (var group in groups)
        {
            foreach (var again in group.Skip(1))
            {
                diagnostics.Report(again.Name.Span, Problems.DeclaredTwice(group.Key, group.First().Name.Span.Line));
            }
        }

        return groups.ConvertAll(group => group.First());
    }
}
