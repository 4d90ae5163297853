using Zva.Compiler;

namespace Zva.Benchmarks.Support;

/// <summary>The example models, compiled as the command compiles them.</summary>
internal static class Examples
{
    private static readonly Dictionary<string, IModel> Loaded = [];

    public static string Folder { get; } = Path.Join(AppContext.BaseDirectory, "models");

    public static ModelSource File(string name) => ModelSource.Read(Path.Join(Folder, $"{name}.zva"));

    public static IModel Load(ModelSource file) => file.Load().Model;

    public static Measure Measure(string model, string name)
    {
        if (!Loaded.TryGetValue(model, out var loaded))
        {
            Loaded[model] = loaded = Load(File(model));
        }

        return loaded.Measures.Single(measure => measure.Name == name);
    }
}
