using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ProstheticController.Decoding.Networks;

/// <summary>The settings that <c>models/job.py</c> reads.</summary>
/// <param name="EarlierClasses">For each class, its place in the earlier network or −1; null to start afresh.</param>
/// <param name="Step">In frames, from one window to the next.</param>
internal sealed record TrainerSettings(
    string Network,
    int Channels,
    int Width,
    int Outputs,
    int LevelSteps,
    int Seed,
    int? Batches,
    int[]? EarlierClasses,
    string[] Labels,
    double RateHz = 0,
    int Step = 0
);

/// <summary>A private folder through which arrays pass to the trainer and back; <c>models/job.py</c> lists them.</summary>
internal sealed class TrainerJob : IDisposable
{
    private const string ProgressPrefix = "progress ";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("prosthetic-fit-");

    public void Write<T>(string name, ReadOnlySpan<T> values)
        where T : unmanaged => File.WriteAllBytes(PathOf(name), MemoryMarshal.AsBytes(values));

    public T[] Read<T>(string name)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(File.ReadAllBytes(PathOf(name))).ToArray();

    public void Run(TrainerSettings settings, Action<double> progress, CancellationToken cancel)
    {
        Write<byte>("job.json", JsonSerializer.SerializeToUtf8Bytes(settings, TrainerJson.Default.TrainerSettings));
        Python.Run("train.py", _folder.FullName, Report, cancel);

        void Report(string line)
        {
            if (line.StartsWith(ProgressPrefix, StringComparison.Ordinal))
            {
                progress(double.Parse(line.AsSpan(ProgressPrefix.Length), CultureInfo.InvariantCulture));
            }
        }
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private string PathOf(string name) => Path.Combine(_folder.FullName, name);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(TrainerSettings))]
internal sealed partial class TrainerJson : JsonSerializerContext;
