using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Composite;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Schemes;

/// <summary>Has PyTorch train a network on the images of whole motions, and checks what comes back.</summary>
internal sealed class WholeMotionFit
{
    /// <summary>Live, a motion's ends are found a little sooner or later. All copies but the first are cut so.</summary>
    private const int Copies = 8;
    private const double EndSpread = 0.08;

    /// <summary>How much further from its template than nearly all repetitions a motion may be.</summary>
    private const float Leeway = 1.25f;

    /// <summary>Label smoothing leaves the network too unsure, which a temperature below 1 mends.</summary>
    private const double LeastTemperature = 0.5;

    private readonly DecoderKind _kind;
    private readonly MotionSet _set;
    private readonly AccelerationScale? _acceleration;
    private readonly MotionImage _image;
    private readonly float[][] _images;

    /// <exception cref="InputException">The decoder needs acceleration, and the trials have none.</exception>
    public WholeMotionFit(DecoderKind kind, MotionSet set, string source)
    {
        (_kind, _set) = (kind, set);
        _acceleration =
            kind.Input == NetworkInput.MotionImage
                ? null
                : set.MeasureAcceleration()
                    ?? throw new InputException(
                        $"{source}: {kind.Name} needs acceleration throughout",
                        "add the columns acc:x, acc:y and acc:z to each recording, or use --decoder composite"
                    );
        _image = new MotionImage(set.Levels.Rest.Length, set.Levels.Maximal, _acceleration);
        _images = [.. set.Motions.Select(motion => Draw(motion.Amplitudes, motion.Segment))];
    }

    private int EmgPixels => _image.Emg.Length;

    public CompositeModel Train(FitOptions options, CancellationToken cancel)
    {
        int[] heldOut = [.. Enumerable.Range(0, _images.Length).Where(index => _set.Motions[index].Fold == 0)];
        int classes = _set.Labels.Length;
        var random = new Random(options.Seed);
        if (
            _acceleration is { } scale
            && Math.Sqrt(scale.Means.Sum(mean => mean * mean) + (3 * scale.Deviation * scale.Deviation)) is < 0.3 or > 3
        )
        {
            options.Note(
                "the acceleration is far from 1 g, in which live sensors give it; convert it before this profile is worn"
            );
        }

        using var job = new TrainerJob();
        job.Write<int>("labels.i32", [.. _set.Motions.Select(motion => motion.Label)]);
        job.Write<int>("folds.i32", [.. _set.Motions.Select(motion => motion.Fold)]);
        job.Write<float>(
            "inputs.f32",
            [
                .. _images
                    .Concat(Enumerable.Range(1, Copies - 1).SelectMany(_ => Recut(random)))
                    .SelectMany(image => image),
            ]
        );
        job.Write<float>("validation.f32", [.. heldOut.SelectMany(index => _images[index])]);
        job.Write<float>("probe.f32", [.. heldOut.SelectMany(index => _images[index])]);
        if (options.From?.Composite is { } earlier)
        {
            job.Write("convolutions.npz", earlier.Checkpoint.Span);
        }

        if (options.Pretraining is { } pictures)
        {
            job.Write<byte>("pictures.u8", pictures.Pixels);
            job.Write<int>("picture_labels.i32", [.. pictures.Labels]);
        }

        job.Run(
            new TrainerSettings(
                _kind.Name,
                _image.Pixels.Length / MotionImage.Columns,
                MotionImage.Columns,
                classes,
                0,
                options.Seed,
                options.Batches,
                null,
                _set.Labels
            ),
            options.Progress,
            cancel
        );

        HeldOut[] scored =
        [
            .. job.Read<float>("validation_scores.f32")
                .Chunk(classes)
                .Zip(heldOut, (scores, index) => new HeldOut(scores, _set.Motions[index].Label)),
        ];
        double accuracy = 100 * scored.Average(each => each.Scores[each.Label] == each.Scores.Max() ? 1.0 : 0);
        float[][] templates = [.. Enumerable.Range(0, classes).Select(Template)];
        var model = new CompositeModel(
            _kind.Name,
            _set.Labels,
            _set.Levels,
            _set.Levels.Maximal,
            _acceleration,
            templates,
            Tolerance(templates),
            2 * (int)_set.Motions.Max(motion => motion.Segment.Length),
            new Calibration(ConfidenceFit.Temperature(scored, LeastTemperature), 1, 0, accuracy)
        )
        {
            Spread = SpreadFit.Of(_set, _set.Labels, _set.Levels.Maximal),
            Onnx = job.Read<byte>("network.onnx"),
            Checkpoint = job.Read<byte>("network.npz"),
        };

        using OnnxModel network = EventRecogniser.Load(model, _image);
        float difference = NetworkFit.RequireAgreement(heldOut.SelectMany(Score), job.Read<float>("probe_scores.f32"));
        options.Note($"ONNX Runtime and PyTorch agree to within {difference:0.0e0} on {heldOut.Length} motions");
        return model;

        IEnumerable<float> Score(int index)
        {
            _images[index].CopyTo(network.Input, 0);
            network.Run();
            return [.. network.Output];
        }
    }

    private float[] Draw(AmplitudeTicks amplitudes, Segment segment)
    {
        _image.Draw(amplitudes, segment);
        return [.. _image.Pixels];
    }

    private IEnumerable<float[]> Recut(Random random) =>
        _set.Motions.Select(motion =>
        {
            long Near(long tick) => (long)Math.Round(Normal.Sample(random, tick, EndSpread * motion.Segment.Length));
            long start = Math.Clamp(Near(motion.Segment.Start), 0, motion.Segment.End - 1);
            return Draw(
                motion.Amplitudes,
                new Segment(start, Math.Clamp(Near(motion.Segment.End), start + 1, motion.Amplitudes.Count))
            );
        });

    private float[] Template(int label)
    {
        float[][] own = [.. _images.Where((_, index) => _set.Motions[index].Label == label)];
        return [.. Enumerable.Range(0, EmgPixels).Select(pixel => own.Average(image => image[pixel]))];
    }

    /// <summary>Each repetition's distance is that from the mean of the others, as a new one's will be.</summary>
    private float Tolerance(float[][] templates)
    {
        Dictionary<int, int> counts = _set.Motions.CountBy(motion => motion.Label).ToDictionary();
        return Leeway
            * _set.Motions.Zip(_images, (motion, image) =>
                    MotionImage.Distance(image.AsSpan(0, EmgPixels), templates[motion.Label])
                    * counts[motion.Label]
                    / (counts[motion.Label] - 1)
                )
                .Quantile(0.95);
    }
}
