"""Options for type checkers. scripts/make_option_types.py writes this file."""

from __future__ import annotations

from typing import Literal, TypedDict

from . import _types


class LoadOptions(TypedDict, total=False):
    window: _types.Seconds | None
    tec_window: _types.Seconds | None
    tec: Literal["abs-slant", "abs-vertical", "rel-slant", 1, 2, 3] | None
    shell_height: _types.Number | None
    min_elevation: _types.Number | None
    reject_steps: bool | None
    step_size: _types.Number | None
    step_ratio: _types.Number | None
    lp_flags: _types.Words | None
    ne_flags: _types.Words | None
    te_flags: _types.Words | None
    igrf: _types.AnyPath | None
    compat: Literal["titipy"] | None
    params: _types.AnyPath | None
    with_: _types.Words | None
    columns: _types.Words | None
    source: Literal["https", "ftps", "vires"] | None
    server: _types.AnyPath | None
    fast: bool | None
    products: _types.Words | None
    cache: _types.AnyPath | None
    offline: bool | None
    drop_downloads: bool | None
    credentials: _types.AnyPath | None
    ca_file: _types.AnyPath | None
    retries: _types.Number | None
    timeout: _types.Seconds | None
    wait: _types.Seconds | None
    drivers: bool | None
    kp_file: _types.AnyPath | None
    omni_file: _types.AnyPath | None
    dst_file: _types.AnyPath | None
    background_window: _types.Seconds | None
    background_percentile: _types.Number | None
    foreground_window: _types.Seconds | None
    residual_windows: _types.Words | None
    gradient_windows: _types.Words | None
    rms_window: _types.Seconds | None
    severity_window: _types.Seconds | None
    scaling_window: _types.Seconds | None
    lags: _types.Span | None
    link_elevation: _types.Number | None
    shard: _types.Span | None
    threads: _types.Number | None
    timings: bool | None
    progress: _types.Progress | None


class OpenOptions(TypedDict, total=False):
    window: _types.Seconds | None
    tec_window: _types.Seconds | None
    tec: Literal["abs-slant", "abs-vertical", "rel-slant", 1, 2, 3] | None
    shell_height: _types.Number | None
    min_elevation: _types.Number | None
    reject_steps: bool | None
    step_size: _types.Number | None
    step_ratio: _types.Number | None
    lp_flags: _types.Words | None
    ne_flags: _types.Words | None
    te_flags: _types.Words | None
    igrf: _types.AnyPath | None
    compat: Literal["titipy"] | None
    params: _types.AnyPath | None
    satellite: _types.Words | None
    vars: _types.Named | None
    with_: _types.Words | None
    columns: _types.Words | None
    drivers: bool | None
    kp_file: _types.AnyPath | None
    omni_file: _types.AnyPath | None
    dst_file: _types.AnyPath | None
    background_window: _types.Seconds | None
    background_percentile: _types.Number | None
    foreground_window: _types.Seconds | None
    residual_windows: _types.Words | None
    gradient_windows: _types.Words | None
    rms_window: _types.Seconds | None
    severity_window: _types.Seconds | None
    scaling_window: _types.Seconds | None
    lags: _types.Span | None
    link_elevation: _types.Number | None
    shard: _types.Span | None
    threads: _types.Number | None
    timings: bool | None
    progress: _types.Progress | None


class PlotOptions(TypedDict, total=False):
    colormap: Literal["viridis", "turbo", "jet"] | None
    range: _types.Named | None
    from_: _types.Clock | None
    to: _types.Clock | None
    igrf: _types.AnyPath | None
    threads: _types.Number | None
    progress: _types.Progress | None


class RunOptions(TypedDict, total=False):
    window: _types.Seconds | None
    tec_window: _types.Seconds | None
    tec: Literal["abs-slant", "abs-vertical", "rel-slant", 1, 2, 3] | None
    shell_height: _types.Number | None
    min_elevation: _types.Number | None
    reject_steps: bool | None
    step_size: _types.Number | None
    step_ratio: _types.Number | None
    lp_flags: _types.Words | None
    ne_flags: _types.Words | None
    te_flags: _types.Words | None
    igrf: _types.AnyPath | None
    compat: Literal["titipy"] | None
    params: _types.AnyPath | None
    satellite: _types.Words | None
    vars: _types.Named | None
    out: _types.AnyPath | None
    format: _types.Words | None
    with_: _types.Words | None
    columns: _types.Words | None
    plot: _types.Words | None
    force: bool | None
    figures: Literal["all", "summary", "none"] | None
    figure_format: Literal["png", "svg", "pdf"] | None
    colormap: Literal["viridis", "turbo", "jet"] | None
    range: _types.Named | None
    from_: _types.Clock | None
    to: _types.Clock | None
    source: Literal["https", "ftps", "vires"] | None
    server: _types.AnyPath | None
    fast: bool | None
    products: _types.Words | None
    cache: _types.AnyPath | None
    offline: bool | None
    drop_downloads: bool | None
    credentials: _types.AnyPath | None
    ca_file: _types.AnyPath | None
    retries: _types.Number | None
    timeout: _types.Seconds | None
    wait: _types.Seconds | None
    drivers: bool | None
    kp_file: _types.AnyPath | None
    omni_file: _types.AnyPath | None
    dst_file: _types.AnyPath | None
    background_window: _types.Seconds | None
    background_percentile: _types.Number | None
    foreground_window: _types.Seconds | None
    residual_windows: _types.Words | None
    gradient_windows: _types.Words | None
    rms_window: _types.Seconds | None
    severity_window: _types.Seconds | None
    scaling_window: _types.Seconds | None
    lags: _types.Span | None
    link_elevation: _types.Number | None
    patch_latitude: _types.Number | None
    patch_ratio: _types.Number | None
    patch_join: _types.Seconds | None
    patch_length: _types.Number | None
    bubble_latitude: _types.Number | None
    bubble_local_time: _types.Span | None
    bubble_rms: _types.Number | None
    bubble_join: _types.Seconds | None
    bubble_depth: _types.Number | None
    bubble_envelope: _types.Seconds | None
    gap_steps: _types.Number | None
    gap_longest: _types.Seconds | None
    gap_margin: _types.Number | None
    event_margin: _types.Seconds | None
    shard: _types.Span | None
    threads: _types.Number | None
    timings: bool | None
    progress: _types.Progress | None


class ClimatologyOptions(TypedDict, total=False):
    window: _types.Seconds | None
    tec_window: _types.Seconds | None
    tec: Literal["abs-slant", "abs-vertical", "rel-slant", 1, 2, 3] | None
    shell_height: _types.Number | None
    min_elevation: _types.Number | None
    reject_steps: bool | None
    step_size: _types.Number | None
    step_ratio: _types.Number | None
    lp_flags: _types.Words | None
    ne_flags: _types.Words | None
    te_flags: _types.Words | None
    igrf: _types.AnyPath | None
    compat: Literal["titipy"] | None
    params: _types.AnyPath | None
    satellite: _types.Words | None
    vars: _types.Named | None
    out: _types.AnyPath | None
    force: bool | None
    figures: Literal["all", "summary", "none"] | None
    figure_format: Literal["png", "svg", "pdf"] | None
    colormap: Literal["viridis", "turbo", "jet"] | None
    range: _types.Named | None
    source: Literal["https", "ftps", "vires"] | None
    server: _types.AnyPath | None
    fast: bool | None
    products: _types.Words | None
    cache: _types.AnyPath | None
    offline: bool | None
    drop_downloads: bool | None
    credentials: _types.AnyPath | None
    ca_file: _types.AnyPath | None
    retries: _types.Number | None
    timeout: _types.Seconds | None
    wait: _types.Seconds | None
    drivers: bool | None
    kp_file: _types.AnyPath | None
    omni_file: _types.AnyPath | None
    dst_file: _types.AnyPath | None
    of: _types.Words | None
    grid: _types.Words | None
    month: _types.Words | None
    season: _types.Words | None
    local_time: _types.Span | None
    lat: _types.Span | None
    qd_lat: _types.Span | None
    abs_qd_lat: _types.Span | None
    kp: _types.Span | None
    f107: _types.Span | None
    dst: _types.Span | None
    ae: _types.Span | None
    imf_by: _types.Span | None
    imf_bz: _types.Span | None
    by: Literal["season", "kp", "f107", "imf-by", "imf-bz"] | None
    threshold: _types.Named | None
    include_10s: bool | None
    min_count: _types.Number | None
    background_window: _types.Seconds | None
    background_percentile: _types.Number | None
    foreground_window: _types.Seconds | None
    residual_windows: _types.Words | None
    gradient_windows: _types.Words | None
    rms_window: _types.Seconds | None
    severity_window: _types.Seconds | None
    scaling_window: _types.Seconds | None
    lags: _types.Span | None
    link_elevation: _types.Number | None
    patch_latitude: _types.Number | None
    patch_ratio: _types.Number | None
    patch_join: _types.Seconds | None
    patch_length: _types.Number | None
    bubble_latitude: _types.Number | None
    bubble_local_time: _types.Span | None
    bubble_rms: _types.Number | None
    bubble_join: _types.Seconds | None
    bubble_depth: _types.Number | None
    bubble_envelope: _types.Seconds | None
    gap_steps: _types.Number | None
    gap_longest: _types.Seconds | None
    gap_margin: _types.Number | None
    event_margin: _types.Seconds | None
    shard: _types.Span | None
    threads: _types.Number | None
    timings: bool | None
    progress: _types.Progress | None


class EventsOptions(TypedDict, total=False):
    window: _types.Seconds | None
    tec_window: _types.Seconds | None
    tec: Literal["abs-slant", "abs-vertical", "rel-slant", 1, 2, 3] | None
    shell_height: _types.Number | None
    min_elevation: _types.Number | None
    reject_steps: bool | None
    step_size: _types.Number | None
    step_ratio: _types.Number | None
    lp_flags: _types.Words | None
    ne_flags: _types.Words | None
    te_flags: _types.Words | None
    igrf: _types.AnyPath | None
    compat: Literal["titipy"] | None
    params: _types.AnyPath | None
    satellite: _types.Words | None
    vars: _types.Named | None
    out: _types.AnyPath | None
    force: bool | None
    figures: Literal["all", "summary", "none"] | None
    figure_format: Literal["png", "svg", "pdf"] | None
    colormap: Literal["viridis", "turbo", "jet"] | None
    range: _types.Named | None
    source: Literal["https", "ftps", "vires"] | None
    server: _types.AnyPath | None
    fast: bool | None
    products: _types.Words | None
    cache: _types.AnyPath | None
    offline: bool | None
    drop_downloads: bool | None
    credentials: _types.AnyPath | None
    ca_file: _types.AnyPath | None
    retries: _types.Number | None
    timeout: _types.Seconds | None
    wait: _types.Seconds | None
    drivers: bool | None
    kp_file: _types.AnyPath | None
    omni_file: _types.AnyPath | None
    dst_file: _types.AnyPath | None
    background_window: _types.Seconds | None
    background_percentile: _types.Number | None
    foreground_window: _types.Seconds | None
    residual_windows: _types.Words | None
    gradient_windows: _types.Words | None
    rms_window: _types.Seconds | None
    severity_window: _types.Seconds | None
    scaling_window: _types.Seconds | None
    lags: _types.Span | None
    link_elevation: _types.Number | None
    patch_latitude: _types.Number | None
    patch_ratio: _types.Number | None
    patch_join: _types.Seconds | None
    patch_length: _types.Number | None
    bubble_latitude: _types.Number | None
    bubble_local_time: _types.Span | None
    bubble_rms: _types.Number | None
    bubble_join: _types.Seconds | None
    bubble_depth: _types.Number | None
    bubble_envelope: _types.Seconds | None
    gap_steps: _types.Number | None
    gap_longest: _types.Seconds | None
    gap_margin: _types.Number | None
    event_margin: _types.Seconds | None
    shard: _types.Span | None
    threads: _types.Number | None
    timings: bool | None
    progress: _types.Progress | None
