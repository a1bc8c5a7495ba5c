using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;
using ProstheticController.Decoding.Networks;

namespace ProstheticController.Decoding.Importing;

/// <summary>Finds how a model takes a window and which of its outputs answers, whatever they are called.</summary>
/// <param name="outputs">How many values the answer must have.</param>
/// <param name="meaning">What those are, such as "one for each class".</param>
internal sealed class ModelShapes(ModelFile file, int channels, int samples, int outputs, string meaning)
{
    private const string SameOptions = "give fit the trials and options that export had";

    /// <summary>Declared shapes are often partly open, so the model is also run on each layout that they allow.</summary>
    /// <exception cref="InputException">It does not load, takes no such window, or gives no such answer.</exception>
    public ModelBinding Bind()
    {
        using InferenceSession session = Open();
        int[] declared = TheInput(session).Dimensions;
        string[] answers = [.. session.OutputNames.Where(name => IsFloats(session.OutputMetadata[name]))];
        if (answers.Length == 0)
        {
            throw new InputException(
                $"{file.Path}: should give a tensor of 32-bit floats, but gives {Describe(session.OutputMetadata)}",
                "export its scores as a plain tensor, which in skl2onnx takes the option zipmap=False"
            );
        }

        InputException? refusal = null;
        foreach ((long[] shape, bool isTimeFirst) in Layouts(declared).Where(layout => Allows(declared, layout.Shape)))
        {
            try
            {
                return Answering(session, shape, isTimeFirst, answers);
            }
            catch (InputException error)
            {
                refusal ??= error;
            }
        }

        throw refusal
            ?? new InputException(
                $"{file.Path}: should take [batch, {channels}, {samples}], which is {channels} channels of {samples} samples, but takes {Describe(session.InputMetadata)}",
                SameOptions
            );
    }

    /// <summary>ONNX Runtime's messages run over several lines, and have semicolons of their own.</summary>
    public static string Reason(OnnxRuntimeException error) =>
        string.Join(' ', error.Message.Replace(';', ',').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .TrimEnd('.');

    private static bool IsFloats(NodeMetadata node) =>
        node.OnnxValueType == OnnxValueType.ONNX_TYPE_TENSOR && node.ElementDataType == TensorElementType.Float;

    /// <summary>A model that declares no shape has no dimensions, and an open dimension is negative.</summary>
    private static bool Allows(int[] declared, long[] shape) =>
        declared.Length == 0
        || (
            declared.Length == shape.Length
            && declared.Zip(shape).All(each => each.First < 0 || each.First == each.Second)
        );

    private static string Describe(IEnumerable<KeyValuePair<string, NodeMetadata>> nodes) =>
        string.Join(
            " and ",
            nodes
                .Select(node =>
                    InputException.Quote(node.Key)
                    + (
                        node.Value.OnnxValueType != OnnxValueType.ONNX_TYPE_TENSOR ? ", which is no tensor"
                        : IsFloats(node.Value) ? $" {Describe(node.Value.Dimensions.Select(size => (long)size))}"
                        : $" of {node.Value.ElementDataType}"
                    )
                )
                .DefaultIfEmpty("nothing")
        );

    private static string Describe(IEnumerable<long> shape) =>
        $"[{string.Join(", ", shape.Select(size => size < 0 ? "any" : $"{size}"))}]";

    private InferenceSession Open()
    {
        try
        {
            return OnnxModel.Open(file.Onnx);
        }
        catch (OnnxRuntimeException error) when (error.Message.Contains("External data", StringComparison.Ordinal))
        {
            throw new InputException(
                $"{file.Path}: keeps its weights in another file",
                "export it as one file, which in PyTorch 2 takes external_data=False",
                error
            );
        }
        catch (OnnxRuntimeException error)
        {
            throw new InputException(
                $"{file.Path}: does not load as an ONNX model ({Reason(error)})",
                "export it as one ONNX file that holds its own weights, with standard operators",
                error
            );
        }
    }

    private NodeMetadata TheInput(InferenceSession session) =>
        session.InputNames is [string name] && IsFloats(session.InputMetadata[name])
            ? session.InputMetadata[name]
            : throw new InputException(
                $"{file.Path}: should take one tensor of 32-bit floats, but takes {Describe(session.InputMetadata)}",
                "export it with a float32 window as its only input"
            );

    /// <summary>The exported layout comes first, and so wins where the sizes cannot tell.</summary>
    private (long[] Shape, bool IsTimeFirst)[] Layouts(int[] declared)
    {
        long batch = declared is [> 0 and <= ModelBinding.MostBatch and int size, ..] ? size : 1;
        return
        [
            ([batch, channels, samples], false),
            ([batch, samples, channels], true),
            ([batch, 1, channels, samples], false),
            ([batch, channels, samples, 1], false),
            ([batch, channels, 1, samples], false),
            ([batch, 1, samples, channels], true),
            ([batch, samples, channels, 1], true),
            ([channels, samples], false),
            ([samples, channels], true),
            ([batch, channels * samples], false),
            ([channels * samples], false),
        ];
    }

    /// <summary>Binds the first output that has the right size.</summary>
    private ModelBinding Answering(InferenceSession session, long[] shape, bool isTimeFirst, string[] answers)
    {
        ModelBinding[] found;
        try
        {
            using var run = new RunOptions();
            using var silence = OrtValue.CreateTensorValueFromMemory(new float[OnnxModel.SizeOf(shape)], shape);
            using IDisposableReadOnlyCollection<OrtValue> values = session.Run(
                run,
                session.InputNames,
                [silence],
                answers
            );
            found =
            [
                .. answers.Zip(values, (name, value) =>
                    new ModelBinding(shape, isTimeFirst, name, value.GetTensorTypeAndShape().Shape)
                ),
            ];
        }
        catch (OnnxRuntimeException error)
        {
            throw new InputException(
                $"{file.Path}: fails on a window of {Describe(shape)} ({Reason(error)})",
                SameOptions,
                error
            );
        }

        return found.FirstOrDefault(binding => binding.Suits(channels * samples, outputs))
            ?? throw new InputException(
                $"{file.Path}: should give [batch, {outputs}], {meaning}, but gives "
                    + string.Join(
                        " and ",
                        found.Select(each => $"{InputException.Quote(each.OutputName)} {Describe(each.OutputShape)}")
                    ),
                $"{SameOptions}, including --decoder"
            );
    }
}
