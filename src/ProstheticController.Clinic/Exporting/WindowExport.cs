using ProstheticController.Clinic.Evaluating;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Sensing;
using ProstheticController.Decoding.Fitting;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Exporting;

/// <summary>Labelled windows for a user's own model, each as the live step would hand it to that model.</summary>
internal sealed class WindowExport
{
    private const int Version = 1;
    private const long MostBytes = 2L << 30;

    private readonly List<Row> _rows = [];
    private readonly string _source;
    private int _trials;

    /// <summary>Takes the windows that a fit with these options learns from, and holds out the same ones.</summary>
    /// <exception cref="InputException">The trials or options will not do.</exception>
    public WindowExport(TrialList trials, FitOptions options)
    {
        FitJob job = Fitter.Prepare(trials, options);
        (TrainingSet set, Profile) = ((WindowSchemeModel)job.Kind.Model).Sort(job);
        Source[] sources = Number(set.Trials, job.Trials.Dofs);
        _source = trials.Source;
        _rows.AddRange(
            set.AtLiveSteps()
                .Select(each => new Row(
                    sources[each.Trial],
                    each.End,
                    each.Label,
                    each.Fold == 0 ? "held_out" : "train"
                ))
        );
    }

    /// <summary>All that makes the windows. It has no decoder.</summary>
    public Profile Profile { get; }

    public int WindowFrames => Profile.Layout.FramesIn(Profile.FrontEnd.WindowMs);

    /// <summary>How many windows each split has.</summary>
    public IEnumerable<KeyValuePair<string, int>> Counts => _rows.CountBy(row => row.Split);

    private int StepFrames => Profile.Layout.FramesIn(Profile.FrontEnd.StepMs);

    /// <summary>Adds the windows that an <see cref="Evaluation"/> counts, with the truth that it holds them to.</summary>
    /// <exception cref="InputException">The trials are from another sensor, have other labels, or are too short.</exception>
    public void AddTest(TrialList list)
    {
        list = list.In(Profile.Unit);
        var clinic = SchemeClinic.Of(Profile);
        clinic.Require(list);
        int before = _rows.Count;
        foreach (Source source in Number(list.Trials, list.Dofs).Where(each => clinic.CanScore(each.Trial, list)))
        {
            int label = Array.IndexOf(Profile.Labels, source.Trial.Label);
            for (int end = WindowFrames; end <= source.Trial.Frames.Length / list.Layout.Channels; end += StepFrames)
            {
                if (end / Profile.Layout.RateHz > ReplayedTrial.SettleS)
                {
                    _rows.Add(new(source, end, label, "test"));
                }
            }
        }

        if (_rows.Count == before)
        {
            throw new InputException(
                $"{list.Source}: has no window to test on",
                $"give trials that have the same labels or targets, and last beyond {ReplayedTrial.SettleS} s"
            );
        }
    }

    /// <exception cref="InputException">The file would be too large, or cannot be written.</exception>
    public void Save(string path, CancellationToken cancel)
    {
        Limits.RequireBytes(
            (double)sizeof(float) * _rows.Count * Profile.Layout.Channels * WindowFrames,
            MostBytes,
            _source,
            "of windows",
            "give a longer --step-ms, a shorter --window-ms, or fewer --repetitions"
        );
        UserFile.Save(path, stream => Write(stream, cancel), ownerOnly: true);
    }

    private void Write(Stream stream, CancellationToken cancel)
    {
        using var file = new NpzWriter(stream);
        file.Add("version", Version);
        file.Add("windows", [_rows.Count, Profile.Layout.Channels, WindowFrames], Windows(cancel));
        if (Profile.Regression is { Dofs: var dofs })
        {
            file.Add("targets", [_rows.Count, dofs.Length], _rows.Select(row => TargetsOf(row, dofs)));
            file.Add("target_names", dofs);
        }
        else
        {
            file.Add("labels", [.. _rows.Select(row => (long)row.Label)]);
            file.Add("classes", Profile.Labels);
        }

        file.Add("split", [.. _rows.Select(row => row.Split)]);
        file.Add("trial", [.. _rows.Select(row => (long)row.Source.Number)]);
        file.Add("repetition", [.. _rows.Select(row => (long)row.Source.Repetition)]);
        file.Add("time_s", [.. _rows.Select(row => row.End / Profile.Layout.RateHz)]);
        file.Add("rate_hz", Profile.Layout.RateHz);
        file.Add("window_ms", 1000 * WindowFrames / Profile.Layout.RateHz);
        file.Add("step_ms", 1000 * StepFrames / Profile.Layout.RateHz);
    }

    private static float[] TargetsOf(Row row, string[] dofs) =>
        [
            .. dofs.Select(dof =>
                row.Source.Trial.TargetAt(row.End - 1, row.Source.Dofs.Length)[Array.IndexOf(row.Source.Dofs, dof)]
            ),
        ];

    /// <summary>Each trial goes through the step's own intake, so gaps are bridged and unused channels are silent.</summary>
    private IEnumerable<float[]> Windows(CancellationToken cancel)
    {
        (var feed, var tuning, int channels) = (new NetworkFeed(Profile), new Tuning(), Profile.Layout.Channels);
        float[] window = new float[channels * WindowFrames];
        foreach (IGrouping<int, Row> trial in _rows.GroupBy(row => row.Source.Number))
        {
            cancel.ThrowIfCancellationRequested();
            var intake = new Intake(Profile);
            foreach (Row row in trial)
            {
                while (intake.FrontEnd.Frames < row.End)
                {
                    intake.Push(
                        row.Source.Trial.Frames.AsSpan((int)intake.FrontEnd.Frames * channels, channels),
                        tuning
                    );
                }

                feed.Write(intake.FrontEnd.Window, window);
                yield return window;
            }
        }
    }

    /// <summary>A label's trials count from 1. Where a rest follows every motion, it belongs to that motion's repetition.</summary>
    private Source[] Number(IReadOnlyList<Trial> trials, IReadOnlyList<string> dofs)
    {
        bool restsFollow =
            trials.CountBy(trial => trial.Label).OrderByDescending(label => label.Value).ToArray()
                is [{ Key: Motions.Rest } rest, var motion, ..]
            && rest.Value > motion.Value;
        Dictionary<string, int> seen = [];
        List<Source> sources = [];
        foreach (Trial trial in trials)
        {
            int own = seen[trial.Label] = seen.GetValueOrDefault(trial.Label) + 1;
            int repetition =
                restsFollow && trial.Label == Motions.Rest ? sources.LastOrDefault()?.Repetition ?? 1 : own;
            sources.Add(new(trial, [.. dofs], ++_trials, repetition));
        }

        return [.. sources];
    }

    /// <param name="Dofs">Those of the trial's targets, in their order.</param>
    /// <param name="Number">From 1, through both lists.</param>
    private sealed record Source(Trial Trial, string[] Dofs, int Number, int Repetition);

    /// <summary>The window that ends before frame <paramref name="End"/> of a trial.</summary>
    private readonly record struct Row(Source Source, int End, int Label, string Split);
}
