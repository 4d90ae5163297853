using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Generators.Analysis;
using Zva.Generators.Writing;

namespace Zva.Generators.Expressions;

/// <summary>
/// Writes expressions as C#. Loops and definitions become methods of the kernel, and what reads no state becomes its fields.
/// </summary>
internal sealed class ExpressionWriter
{
    private const int LongestTable = 1 << 20;

    private readonly PublicNames names;
    private readonly CancellationToken cancellation;
    private readonly Dictionary<ModelParameter, string> parameters;
    private readonly HashSet<ModelParameter> assigned = [];
    private readonly Dictionary<Definition, Code> definitions = [];
    private string? initial;
    private string? network;

    public ExpressionWriter(LoweredModel model, PublicNames names, CancellationToken cancellation)
    {
        (Model, Layout, this.names, this.cancellation) = (model, new(model), names, cancellation);
        parameters = model.Parameters.ToDictionary(parameter => parameter, parameter => Members.Names.Take(parameter.Name));
        foreach (var parameter in model.ParametersByDependency)
        {
            FieldOf(parameter);
        }
    }

    public LoweredModel Model { get; }

    public Layout Layout { get; }

    public KernelMembers Members { get; } = new();

    public Code Write(Expr expr, Scope scope) => Hoisted(expr, scope, asInt: false) ?? Inline(expr, scope);

    /// <summary>Writes an index or a number of units, which is known to fit an int.</summary>
    private Code WriteInt(Expr expr, Scope scope) => Hoisted(expr, scope, asInt: true) ?? Inline(expr, scope).AsInt();

    /// <summary>A variable as a member of <c>State</c> or <c>Slot</c>.</summary>
    private string Member(VariableRef read, Scope scope) =>
        Layout.Member(read.Family, read.Index is null ? null : WriteInt(read.Index, scope).Text);

    /// <summary>The expression in the model's words, for a documentation comment.</summary>
    public string Doc(Expr expr) => CSharp.Doc(expr.Text ?? new Printer(Model.Nodes).Print(expr));

    /// <summary>Statements, in a loop over the index if there is one.</summary>
    public string Each(LoopIndex? index, Scope outer, Func<Scope, string> statements)
    {
        if (index is null)
        {
            return statements(outer);
        }

        var inner = outer.With(index);
        string name = inner.NameOf(index);
        string first = WriteInt(index.First, outer).Within(Precedence.Sum);
        string last = WriteInt(index.Last, outer).Within(Precedence.Sum);
        return $"for (int {name} = {first}; {name} <= {last}; {name}++)\n{{\n{CSharp.Indent(statements(inner))}\n}}";
    }

    /// <summary>The kernel's field for a parameter.</summary>
    public string FieldOf(ModelParameter parameter)
    {
        string name = parameters[parameter];
        if (assigned.Add(parameter))
        {
            var fallback = Write(parameter.Default, new Scope($"{name}_default") { Hoists = false });
            string value = $"given.{names.FieldOf(parameter)} ?? {fallback.Within(Precedence.Or)}";
            bool isInt = parameter.Type == ExprType.Integer;
            string check =
                $"Settings.{(isInt ? "Whole" : "Finite")}({value}, {CSharp.String(parameter.Name)}, {CSharp.Place(parameter.Span)})";
            string assignment = $"{name} = {(isInt && fallback.Type == CodeType.Int ? value : check)};";
            Members.AddField(name, $"The parameter {CSharp.Doc(parameter.Name)}.", isInt ? "int" : "double", assignment);
        }

        return name;
    }

    /// <summary>The kernel's field for the graph of links.</summary>
    private string NetworkField()
    {
        var links = Model.Variables.SelectMany(
            family => family.Links.Select((ends, i) => $"({Layout.FirstSlot(family) + i}, {ends.Node}, {ends.OtherNode})"));
        return network ??= Members.Field(
            "Graph",
            $"Each link's slot and ends. The nodes are {CSharp.Doc(string.Join(", ", Model.Nodes))}, from 0.",
            "Network",
            name => $"{name} = {CSharp.List($"new Network({Model.Nodes.Count}, [", links, "])")};");
    }

    private Code Inline(Expr expr, Scope scope)
    {
        cancellation.ThrowIfCancellationRequested();
        Code Part(Expr part) => Write(part, scope);

        return expr switch
        {
            Constant constant => Operators.Literal(constant),
            ParameterRef read => new(scope.Kernel + FieldOf(read.Parameter), read.Type == ExprType.Integer ? CodeType.Int : CodeType.Double),
            IndexRef read => new(scope.NameOf(read.Index), CodeType.Int),
            VariableRef read => new($"s.{Member(read, scope)}", CodeType.Int),
            Working working =>
                new($"{WriteInt(working.Units, scope).Within(Precedence.Sum)} - {Part(working.Failed)}", CodeType.Int, Precedence.Sum),
            DefinitionRef read => Reference(read.Definition, scope),
            Sum sum => Operators.Sum(sum.Terms, Part),
            Product product => Operators.Product(product.Factors, Part),
            Call call => Operators.Call(call, Part),
            Comparison test => Operators.Compare(Part(test.Left), test.Relation, Part(test.Right)),
            Not not => Part(not.Operand).Negated(),
            And and => Operators.Logic(Precedence.And, and.Operands.Select(Part)),
            Or or => Operators.Logic(Precedence.Or, or.Operands.Select(Part)),
            If choice => Operators.Choose(Part(choice.Condition), Part(choice.Then), Part(choice.Else)),
            AtLeast atLeast => Inline(Rewrites.AsComparison(atLeast), scope),
            Loop loop => Call(loop, scope),
            Connected connected =>
                new($"{scope.Kernel}{NetworkField()}.Connects(s.Slots, [{string.Join(", ", connected.Nodes)}])", CodeType.Bool),
            _ => new($"{scope.Kernel}{InitialMethod()}(s)", CodeType.Bool),
        };
    }

    /// <summary>Whether looking an expression up by its index is quicker than computing it. For sums of integers it is not.</summary>
    private static bool IsWorthTable(Expr expr, LoopIndex index) => index.HasConstantRange()
        && index.MostTrips() is > 0 and <= LongestTable
        && expr.Descendants().Any(part => part is Loop || (part.Type == ExprType.Real && part.Children().Any()));

    /// <summary>A field, or an entry of a table by index, in place of an expression that does not read the state.</summary>
    private Code? Hoisted(Expr expr, Scope scope, bool asInt)
    {
        if (!scope.Hoists || expr.ReadsState() || expr is Constant or ParameterRef or IndexRef or DefinitionRef
            || expr.FreeIndices().Count > 1)
        {
            return null;
        }

        var index = expr.FreeIndices().Count == 0 ? null : expr.FreeIndices()[0];
        if (index is not null && !IsWorthTable(expr, index))
        {
            return null;
        }

        var once = new Scope(scope.Owner) { Hoists = false };
        var value = asInt ? WriteInt(expr, once.With(index)) : Write(expr, once.With(index));
        if (index is null)
        {
            string constant = Members.Field($"{scope.Owner}_constant", Doc(expr), value.TypeName, name => $"{name} = {value};");
            return new(scope.Kernel + constant, value.Type);
        }

        string summary = $"{Doc(expr)}, for each {CSharp.Doc(index.Name)}.";
        string table = Members.Field($"{scope.Owner}_table", summary, $"{value.TypeName}[]", name =>
            $"{name} = new {value.TypeName}[{index.Count}];\n"
            + Each(index, once, inner => $"{name}[{CSharp.Shift(inner.NameOf(index), index.From, 0)}] = {value};"));
        return new($"{scope.Kernel}{table}[{CSharp.Shift(scope.NameOf(index), index.From, 0)}]", value.Type);
    }

    private Code Reference(Definition definition, Scope scope)
    {
        if (definition.IsDerived)
        {
            return new($"s.{Layout.NameOf(definition)}", definition.Body.Type == ExprType.Condition ? CodeType.Bool : CodeType.Int);
        }

        if (!definitions.TryGetValue(definition, out var member))
        {
            var body = Write(definition.Body, new Scope(definition.Name) { Hoists = definition.ReadsState });
            string summary = $"{CSharp.Doc(definition.Name)}: {Doc(definition.Body)}";
            string name = definition.ReadsState
                ? Members.Method(definition.Name, summary, body.TypeName, $"(State s) => {body};")
                : Members.Field(definition.Name, summary, body.TypeName, field => $"{field} = {body};");
            definitions[definition] = member = new(name, body.Type);
        }

        return member with { Text = scope.Kernel + member.Text + (definition.ReadsState ? "(s)" : "") };
    }

    private Code Call(Loop loop, Scope scope)
    {
        var method = loop.FreeIndices().Aggregate(scope.InMember(), (outer, index) => outer.With(index));
        var body = Write(loop.Body, method.With(loop.Index));
        bool isInt = loop.Kind != LoopKind.Min && body.Type != CodeType.Double && loop.Bounds().FitsInt;
        var total = new Code("total", loop.Type == ExprType.Condition ? CodeType.Bool : isInt ? CodeType.Int : CodeType.Double);
        var (start, step, result) = loop.Kind switch
        {
            LoopKind.Any => ("", $"if ({body})\n{{\n    return true;\n}}", "false"),
            LoopKind.All => ("", $"if ({body.Negated()})\n{{\n    return false;\n}}", "true"),
            LoopKind.Count => ($"{total.TypeName} total = 0;\n", $"total += {body.Within(Precedence.Or)} ? 1 : 0;", "total"),
            LoopKind.Sum => ($"{total.TypeName} total = 0;\n", $"total += {body};", "total"),
            _ => ("double total = double.PositiveInfinity;\n", $"total = Math.Min(total, {body});", "total"),
        };

        string Arguments(string state, Func<LoopIndex, string> index) =>
            string.Join(", ", loop.FreeIndices().Select(index).Prepend(state).Skip(loop.ReadsState() ? 0 : 1));
        string declared = Arguments("State s", index => $"int {method.NameOf(index)}");
        string statements = CSharp.Indent($"{start}{Each(loop.Index, method, _ => step)}\nreturn {result};");
        string name = Members.Method($"{scope.Owner}_{loop.Kind}", Doc(loop), total.TypeName, $"({declared})\n{{\n{statements}\n}}");
        return total with { Text = $"{scope.Kernel}{name}({Arguments("s", scope.NameOf)})" };
    }

    private string InitialMethod() => initial ??= Members.Method(
        "IsInitial", "Whether every variable has its starting value.", "bool",
        $"(State s) => {Write(Rewrites.AtStart(Model), new("Initial"))};");
}
