using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using Zva.Compiler;

namespace Zva.Tests.Support;

/// <summary>
/// Models for tests: the example files, which the generator has compiled into this assembly, and texts compiled on the spot.
/// </summary>
internal static partial class TestModels
{
    private static readonly ConcurrentDictionary<string, IModel> Compiled = new();

    /// <summary>Where the examples, and the .zva files of this project, are copied to.</summary>
    public static string Folder { get; } = Path.Join(AppContext.BaseDirectory, "models");

    /// <summary>The names that <see cref="Example"/> takes.</summary>
    public static IEnumerable<string> ExampleNames =>
        Directory.GetFiles(Folder, "*.zva").Select(path => Path.GetFileNameWithoutExtension(path)).Order();

    /// <summary>The model in a file of examples/models or of this project, such as <c>three_types</c>, with its default parameters.</summary>
    public static IModel Example(string name) =>
        (IModel)Activator.CreateInstance(
            typeof(TestModels).Assembly.GetType(ModelName().Match(Text(name)).Groups[1].Value, throwOnError: true)!)!;

    /// <summary>The text of the file that <see cref="Example"/> names.</summary>
    public static string Text(string name) => File.ReadAllText(Path.Join(Folder, $"{name}.zva"));

    /// <summary>Compiles a text as the command does. That takes about 0.1 s, so prefer parameters to many texts.</summary>
    /// <param name="text">The model.</param>
    /// <param name="estimators">Texts such as <c>zva(guess = 2^A.failed)</c>, which become keys of <see cref="IModel.Estimators"/>.</param>
    public static IModel Compile(string text, params string[] estimators) => Compiled.GetOrAdd(
        string.Join('\0', [text, .. estimators]),
        _ => new ModelSource(text, "test.zva").Load(new() { Estimators = estimators, Measures = [] }).Model);

    /// <summary>The model with settings such as <c>n=3,ε=0.001</c>.</summary>
    public static IModel With(this IModel model, string settings) => settings.Length == 0 ? model : model.WithParameters(
        settings.Split(',').Select(setting => setting.Split('='))
            .ToDictionary(pair => pair[0].Trim(), pair => double.Parse(pair[1], CultureInfo.InvariantCulture)));

    /// <summary>A measure by its name in the text, with settings such as <c>n=3,ε=0.001</c>.</summary>
    public static Measure Measure(this IModel model, string name, string settings = "") =>
        model.With(settings).Measures.Single(measure => measure.Name == name);

    [GeneratedRegex(@"^model\s+([\w.]+)", RegexOptions.Multiline)]
    private static partial Regex ModelName();
}
