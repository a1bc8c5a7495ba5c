using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding.Intending;

/// <summary>The layers of an <see cref="IntentNetwork"/>, as <c>models/intent</c> writes them.</summary>
internal sealed record IntentLayers(
    float[][] Reading,
    float[][] Present,
    float[][] Own,
    float[][] Others,
    float[][] Output
);

/// <summary>
/// The one recurrent network that every wearer shares. It runs once for each motion, with the same weights, and each
/// motion hears the loudest of all the motions' memories. So it serves any number of them.
/// </summary>
internal sealed class IntentNetwork
{
    /// <summary>The numbers that it remembers of each motion.</summary>
    public const int Memory = 32;

    /// <summary>Names a file to load in place of the shipped one, so that a newly trained network can be tried.</summary>
    public const string Variable = "PROSTHETIC_INTENT";

    /// <summary>No gate shuts further, so that nothing is remembered for more than a few seconds.</summary>
    private const float LeastGate = 0.07f;

    private static readonly Lazy<(IntentNetwork? Network, Exception? Failure)> Loaded = new(() =>
        Load(() =>
            Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } path
                ? File.OpenRead(path)
                : typeof(IntentNetwork).Assembly.GetManifestResourceStream("intent.json")
        )
    );

    private readonly Dense _reading;
    private readonly Dense _present;
    private readonly Dense _own;
    private readonly Dense _others;
    private readonly float[][] _output;

    private IntentNetwork(IntentLayers layers)
    {
        static Dense Checked(float[][] rows, int inputs, int outputs) =>
            ProfileCheck.IsMatrix(rows, inputs + 1, outputs)
                ? new(rows)
                : throw new InvalidDataException("its layers do not fit this program");
        _reading = Checked(layers.Reading, Evidence.Count, 2 * Memory);
        _present = Checked(layers.Present, 2 * Memory, 2 * Memory);
        (_own, _others) = (Checked(layers.Own, Memory, 2 * Memory), Checked(layers.Others, Memory, 2 * Memory));
        float[][] rows = Checked(layers.Output, Memory, 2).ToRows();
        _output = [.. rows[0].Select((_, output) => rows.Select(row => row[output]).ToArray())];
    }

    /// <summary>Null if it could not be loaded.</summary>
    public static IntentNetwork? Shipped => Loaded.Value.Network;

    /// <summary>What to tell the user if it could not.</summary>
    public static string? Warning =>
        Loaded.Value.Failure is { } failure
            ? $"the intent network cannot be loaded ({InputException.Printable(failure.Message.TrimEnd('.'))}), so a plain rule stands in; unset {Variable}, or install the controller again"
            : null;

    private static (IntentNetwork? Network, Exception? Failure) Load(Func<Stream?> open)
    {
        try
        {
            using Stream stream = open() ?? throw new InvalidDataException("it is missing");
            IntentLayers? layers = JsonSerializer.Deserialize(stream, IntentJson.Default.IntentLayers);
            return (new(layers ?? throw new InvalidDataException("it is empty")), null);
        }
        catch (Exception error)
            when (error is InvalidDataException or JsonException or IOException or UnauthorizedAccessException)
        {
            return (null, error);
        }
    }

    /// <summary>Takes one step. It allocates nothing.</summary>
    /// <param name="memories">Each motion's, one after another.</param>
    /// <param name="pace">Log (the step ÷ the one that it was trained on). It opens every gate by that much more.</param>
    /// <param name="logOdds">Receives each motion's, against none being meant.</param>
    /// <param name="freshShares">Receives, for each motion, how far its strength should follow that of this step.</param>
    public void Step(Evidence evidence, Span<float> memories, float pace, Span<float> logOdds, Span<float> freshShares)
    {
        Span<float> loudest = stackalloc float[Memory];
        Span<float> shared = stackalloc float[_others.Width];
        Span<float> read = stackalloc float[_reading.Width];
        Span<float> sums = stackalloc float[_present.Width];
        loudest.Fill(-1);
        for (int motion = 0; motion < evidence.Motions; motion++)
        {
            ReadOnlySpan<Vector<float>> memory = Vectors(memories.Slice(motion * Memory, Memory));
            Span<Vector<float>> most = Vectors(loudest);
            for (int at = 0; at < memory.Length; at++)
            {
                most[at] = Vector.MaxNative(most[at], memory[at]);
            }
        }

        _others.Apply(loudest, shared);
        for (int motion = 0; motion < evidence.Motions; motion++)
        {
            Span<float> memory = memories.Slice(motion * Memory, Memory);
            _reading.Rectify(evidence[motion], read);
            _present.Apply(read, sums, start: shared);
            _own.Apply(memory, sums, start: sums);
            Update(Vectors(memory), Vectors(sums[..Memory]), Vectors(sums[Memory..]), pace);
            logOdds[motion] = Output(0, memory);
            freshShares[motion] = 1 / (1 + MathF.Exp(-Output(1, memory) - pace));
        }
    }

    private static Span<Vector<float>> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    private static Vector<float> Sigmoid(Vector<float> value) =>
        Vector<float>.One / (Vector<float>.One + Vector.Exp(-value));

    /// <summary>Each gate says how far its number moves towards the hyperbolic tangent of its news.</summary>
    private static void Update(
        Span<Vector<float>> memory,
        Span<Vector<float>> gates,
        Span<Vector<float>> news,
        float pace
    )
    {
        float least = LeastGate * MathF.Exp(pace);
        for (int at = 0; at < memory.Length; at++)
        {
            Vector<float> wanted = (2 * Sigmoid(2 * news[at])) - Vector<float>.One;
            Vector<float> gate =
                new Vector<float>(least) + ((1 - least) * Sigmoid(gates[at] + new Vector<float>(pace)));
            memory[at] += gate * (wanted - memory[at]);
        }
    }

    private float Output(int output, ReadOnlySpan<float> memory) =>
        ShortVectors.Dot(memory, _output[output]) + _output[output][Memory];
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(IntentLayers))]
internal sealed partial class IntentJson : JsonSerializerContext;
