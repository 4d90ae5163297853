using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Dsl.Binding;

/// <summary>Binds what expressions can name: constants, parameters, definitions and variables.</summary>
internal sealed class ValueBinder(
    ModelSyntax model, SymbolTable symbols, ExpressionBinder expressions, Settings settings, DiagnosticBag diagnostics)
{
    private readonly NameTable names = new(symbols.All.Select(symbol => symbol.Name));

    /// <summary>The parameters, each after those that it reads.</summary>
    public List<ModelParameter> Parameters { get; } = [];

    /// <summary>The definitions, each after those that it reads.</summary>
    public List<Definition> Definitions { get; } = [];

    /// <summary>The symbols, each after those that it reads.</summary>
    public List<Symbol> Sorted { get; } = [];

    /// <summary>Binds every symbol, and tells whether any uses a unit of time.</summary>
    public bool BindAll(IEnumerable<KeyValuePair<string, string>> given)
    {
        foreach (var (name, text) in given.Select(pair => (pair.Key, pair.Value)))
        {
            Give(symbols.Find(name), text);
        }

        Sorted.AddRange(new DependencyOrder(model, symbols, diagnostics).Sort());
        foreach (var symbol in Sorted)
        {
            expressions.SawTime = false;
            symbol.Scope = expressions.Family(symbol.Indices);
            switch (symbol.Declaration)
            {
                case ValueSyntax value:
                    symbol.Value = Value(value, symbol.Given);
                    break;
                case ComponentSyntax component:
                    symbol.Family = Component(component, symbol.Scope);
                    break;
                case VarSyntax variable:
                    symbol.Family = Variable(variable, symbol.Scope);
                    break;
                default:
                    symbol.Value = Down();
                    break;
            }

            symbol.UsesTime = expressions.SawTime;
        }

        var rarities = symbols.All.Where(symbol => symbol.Declaration.Keyword.Text == "rarity").ToList();
        foreach (var extra in rarities.Skip(1))
        {
            diagnostics.Report(extra.Declaration.Keyword.Span, Problems.SecondRarity(rarities[0].Name));
        }

        return Sorted.Exists(symbol => symbol.UsesTime);
    }

    /// <summary>The links of one declaration, as a family.</summary>
    public VariableFamily Links(LinkSyntax syntax)
    {
        foreach (var (node, other) in syntax.Edges.Where(edge => edge.Node.Text == edge.OtherNode.Text))
        {
            diagnostics.Report(other.Span, Problems.LinkToItself(node.Text));
        }

        var unreliability = Unreliability(syntax.Clauses, null, "a link");
        var index = new LoopIndex("link", Make.Zero, Make.Number(syntax.Edges.Count - 1));
        var label = new Label("(", ").failed", [.. syntax.Edges.Select(edge => $"{edge.Node.Text} -- {edge.OtherNode.Text}")]);
        return new(names.Fresh("Links"), VariableKind.Link, index, label, Make.Zero, Make.One, Make.Zero)
        {
            Unreliability = unreliability,
            Reliability = Reliability(syntax.Clauses, null, unreliability),
            Links =
                [.. syntax.Edges.Select(edge => new LinkEnds(symbols.NodeNumbers[edge.Node.Text], symbols.NodeNumbers[edge.OtherNode.Text]))],
            Span = syntax.Keyword.Span,
        };
    }

    private static Label LabelOf(string name, Scope? family, string suffix) =>
        family is null ? new(name, suffix) : new(name + "(", ")" + suffix) { Index = family.Index };

    private void Give(Symbol? symbol, string text)
    {
        if (symbol?.Declaration is ValueSyntax { Keyword.Text: not "let" and var keyword })
        {
            symbol.Given = Given.Read(text, (binder, syntax) => keyword == "const" ? binder.Value(syntax) : binder.Number(syntax), diagnostics);
            if (symbol.Given is { } given && keyword != "const")
            {
                expressions.Given[symbol.Name] = given.Value.Value;
            }
        }
    }

    private Expr Value(ValueSyntax syntax, Given? given)
    {
        string name = syntax.Name.Text, keyword = syntax.Keyword.Text;
        bool isWhole = syntax.Type?.Text == "int";
        if (syntax.Type is { } type && (isWhole ? keyword == "rarity" : type.Text != "real"))
        {
            diagnostics.Report(type.Span, isWhole ? Problems.RarityIsReal() : Problems.UnknownType(type.Text));
            return Invalid.Value;
        }

        if (keyword is "param" or "rarity")
        {
            return Parameter(syntax, isWhole, isRarity: keyword == "rarity", isGiven: given is not null);
        }

        var value = syntax.Type is null ? expressions.Value(syntax.Value) : expressions.Number(syntax.Value);
        Expr Typed(Expr own) => isWhole ? expressions.Whole(own, Problems.Quote(name)) : own;
        Problem NotConstant(string part) => Problems.NotConstant($"The constant {Problems.Quote(name)}", part);
        value = Typed(keyword == "const" ? expressions.Fixed(value, NotConstant) : value);
        if (given is not null && value is not Invalid)
        {
            value = diagnostics.In(given.Flag, () => Typed(expressions.As(value.Type == ExprType.Condition, given.Value)));
        }

        return value is Invalid or Constant ? value : Complements.Named(Define(name, value), value, complement => Share(name, complement));
    }

    private Expr Share(string name, Expr complement) => complement is Constant or ParameterRef or DefinitionRef
        ? complement
        : Define(names.Fresh(name + "_complement"), complement);

    private Expr Parameter(ValueSyntax syntax, bool isWhole, bool isRarity, bool isGiven)
    {
        string name = syntax.Name.Text, what = $"The default of {name}";
        var value = settings.Finite(settings.Real(syntax.Value, null, what));
        if (isWhole)
        {
            value = settings.Between(
                settings.Whole(value, null, what, atRunTime: false), null, -int.MaxValue, int.MaxValue, what, atRunTime: false);
        }

        if (value is Invalid)
        {
            return value;
        }

        Parameters.Add(new(name, isWhole ? ExprType.Integer : ExprType.Real, isRarity, value, syntax.Name.Span));
        Expr read = new ParameterRef(Parameters[Parameters.Count - 1]) { Text = name, Span = value.Span };
        read = isWhole ? read : Complements.Parameter(read, value, isGiven, complement => Share(name, complement));
        return isRarity ? settings.AtLeastZero(read, null, $"The rarity parameter {name}") : read;
    }

    private Expr Down()
    {
        List<Expr> parts = [.. model.Declarations.OfType<DownSyntax>().Select(down => expressions.Condition(down.Condition))];
        if (Invalid.Any(parts))
        {
            return Invalid.Value;
        }

        string text = string.Join(" or ", parts.Select(part => part is If && parts.Count > 1 ? $"({part.Text})" : part.Text));
        return Define(names.Fresh("down"), Make.Or(parts) with { Text = text, Span = parts[0].Span });
    }

    private DefinitionRef Define(string name, Expr body)
    {
        Definitions.Add(new(name, body));
        return new(Definitions[Definitions.Count - 1]);
    }

    private VariableFamily? Component(ComponentSyntax syntax, Scope? family)
    {
        string name = syntax.Name.Text, what = $"The number of units of {name}";

        // The units of a whole family must fit a slot.
        int most = Limits.Magnitude / (family?.Index?.Count ?? 1);
        var units = syntax.Size is null ? Make.One : settings.Between(settings.Whole(syntax.Size, family, what), family, 0, most, what);
        var unreliability = Unreliability(syntax.Clauses, family, name);
        return units is Invalid || family is { Index: null }
            ? null
            : new(name, VariableKind.Component, family?.Index, LabelOf(name, family, ".failed"), Make.Zero, units, Make.Zero)
            {
                Unreliability = unreliability,
                Reliability = Reliability(syntax.Clauses, family, unreliability),
                Span = syntax.Name.Span,
            };
    }

    private Expr? Unreliability(IReadOnlyList<ClauseSyntax> clauses, Scope? family, string name)
    {
        if (clauses.FirstOrDefault(clause => clause.Kind == "unreliability") is not { } found)
        {
            return null;
        }

        string what = found.Keyword.Text == found.Kind ? $"The unreliability of {name}" : $"1 minus the {found.Keyword.Text} of {name}";
        return settings.Between(expressions.Precise(settings.Real(found.Value, family, what)), family, 0, 1, what);
    }

    /// <summary>The P of 'unreliability 1 - P' or of 'reliability P', whose digits matter for a unit that nearly always fails.</summary>
    private Expr? Reliability(IReadOnlyList<ClauseSyntax> clauses, Scope? family, Expr? unreliability) =>
        unreliability is not (null or Invalid or Constant { Value: <= 0.5 })
        && clauses.First(clause => clause.Kind == "unreliability").Value is ChainSyntax { Kind: ChainKind.Sum, Operands: { Count: 2 } terms }
        && terms[0] is { Inverse: false, Value: NumberSyntax { Value: 1, Exact: null or 1 } } && terms[1].Inverse
            ? expressions.Number(terms[1].Value, family)
            : null;

    private VariableFamily? Variable(VarSyntax syntax, Scope? family)
    {
        string name = syntax.Name.Text;
        Expr Bound(ExprSyntax bound, string what) =>
            settings.Between(settings.Whole(bound, family, what), family, -Limits.Magnitude, Limits.Magnitude, what);

        var low = Bound(syntax.Range.First, $"The lower bound of {name}");
        var high = Bound(syntax.Range.Last, $"The upper bound of {name}");
        var start = syntax.Start is null ? low : settings.Whole(syntax.Start, family, $"The start of {name}");
        if (Invalid.Any(low, high, start) || family is { Index: null })
        {
            return null;
        }

        var isOrdered = Make.Compare(low, Relation.LessOrEqual, high);
        var isInside = Make.And(Make.Compare(low, Relation.LessOrEqual, start), Make.Compare(start, Relation.LessOrEqual, high));
        return settings.Require(high, family, isOrdered, $"The upper bound of {name} must be at least {low.Text}") is Invalid
            || settings.Require(start, family, isInside, $"The start of {name} must be within {syntax.Range.Text}") is Invalid
            ? null
            : new(name, VariableKind.Var, family?.Index, LabelOf(name, family, ""), low, high, start) { Span = syntax.Name.Span };
    }
}
