# Sourced by the scripts that build the command. The library and the Python package need none of these.
# shellcheck shell=bash disable=SC2034

image_libraries=(pkg-config libtiff-dev libpng-dev libjpeg-dev libwebp-dev libopenjp2-7-dev libopenexr-dev)
