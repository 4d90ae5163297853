using Zva.Dsl.Expressions;

namespace Zva.Dsl.Lowering;

/// <summary>Moves the aggregates that commands read into derived definitions, which are evaluated once for each state.</summary>
/// <remarks>Without this, every member of a family would sum the whole family again to find its own rate.</remarks>
internal sealed class Hoister
{
    // A definition with more operations than this is worth a slot.
    private const int Big = 16;

    private readonly LoweredModel model;
    private readonly NameTable names;
    private readonly Intervals likely = new(unknownBound: 10_000);
    private readonly Sizes sizes = new();
    private readonly List<Definition> definitions = [];
    private readonly Dictionary<Definition, Definition> renewed = [];
    private readonly Dictionary<string, Definition> hoisted = [];
    private readonly Rewriter renewing;
    private readonly Rewriter hoisting;

    private Hoister(LoweredModel model, NameTable names)
    {
        (this.model, this.names) = (model, names);
        renewing = new(Renewed);
        hoisting = new(part => Renewed(part) ?? Hoisted(part));
    }

    public static LoweredModel Hoist(LoweredModel model, NameTable names) => new Hoister(model, names).Run();

    private static IEnumerable<Definition> ReadBy(Expr expr) => expr.Descendants().OfType<DefinitionRef>().Select(read => read.Definition);

    private static bool IsAggregate(Expr expr) => expr is Loop or Connected or Initial;

    private LoweredModel Run()
    {
        RenewDefinitions();
        List<CommandFamily> commands = [.. model.Commands.Select(command => command with
        {
            Guard = hoisting.Rewrite(command.Guard),
            Rate = hoisting.Rewrite(command.Rate),
            EvenRate = Renew(command.EvenRate),
            Clock = command.Clock?.Rewrite(hoisting.Rewrite),
            Order = hoisting.Rewrite(command.Order),
            Updates = [.. command.Updates.Select(update => update with { Value = hoisting.Rewrite(update.Value) })],
        })];

        var named =
            model.Estimators.ToDictionary(estimator => estimator.Name!, estimator => estimator with { Guess = Renew(estimator.Guess) });
        ModelEstimator RenewEstimator(ModelEstimator old) => old.Name is { } name ? named[name] : old with { Guess = Renew(old.Guess) };
        return model with
        {
            Commands = commands,
            Definitions = definitions,
            Down = model.Down is null ? null : renewed[model.Down],
            Estimators = [.. model.Estimators.Select(RenewEstimator)],
            ExtraEstimators = [.. model.ExtraEstimators.Select(RenewEstimator)],
            Measures = [.. model.Measures.Select(measure => measure with
            {
                Target = renewing.Rewrite(measure.Target),
                Taboo = Renew(measure.Taboo),
                Rate = Renew(measure.Rate),
                Estimator = measure.Estimator is null ? null : RenewEstimator(measure.Estimator),
            })],
        };
    }

    private void RenewDefinitions()
    {
        // What commands read is either derived as a whole, or opened so that the aggregates inside it are.
        HashSet<Definition> read = [.. model.Commands.SelectMany(command => command.Expressions()).SelectMany(ReadBy)];
        HashSet<Definition> derived = [];
        foreach (var definition in model.Definitions.Reverse().Where(definition => definition.ReadsState && read.Contains(definition)))
        {
            var body = definition.Body;
            if (definition.IsDerived || (FitsSlot(body)
                && (definition == model.Down || body.Descendants().Any(IsAggregate) || sizes.Of(body).WrittenOut > Big)))
            {
                derived.Add(definition);
            }
            else
            {
                read.UnionWith(ReadBy(body));
            }
        }

        foreach (var old in model.Definitions)
        {
            bool isDerived = derived.Contains(old);
            var rewriter = read.Contains(old) && !isDerived ? hoisting : renewing;
            definitions.Add(renewed[old] = old.ReadsState ? new(old.Name, rewriter.Rewrite(old.Body), isDerived) : old);
        }
    }

    private Expr? Renew(Expr? expr) => expr is null ? null : renewing.Rewrite(expr);

    private DefinitionRef? Renewed(Expr part) =>
        part is DefinitionRef read ? new DefinitionRef(renewed[read.Definition]) { Text = read.Text, Span = read.Span } : null;

    private DefinitionRef? Hoisted(Expr part)
    {
        if (!IsAggregate(part) || !FitsSlot(part) || !part.ReadsState() || part.FreeIndices().Count > 0)
        {
            return null;
        }

        string key = new Printer(model.Nodes).Print(part);
        if (!hoisted.TryGetValue(key, out var definition))
        {
            string name = part is Loop loop
                ? loop.Kind + part.Descendants().OfType<VariableRef>().FirstOrDefault()?.Family.Name
                : part is Connected ? "IsConnected" : "IsInitial";
            hoisted[key] = definition = new(names.Fresh(name), renewing.Rewrite(part), isDerived: true);
            definitions.Add(definition);
        }

        return new(definition) { Text = part.Text, Span = part.Span };
    }

    private bool FitsSlot(Expr expr) =>
        expr.Type == ExprType.Condition || (expr.Type == ExprType.Integer && likely.Of(expr).FitsInt);
}
