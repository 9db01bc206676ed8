# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for epdctl. Commands, options, panels and settings are asked of the program.

_epdctl_words() {
	mapfile -t COMPREPLY < <(compgen -W "$1" -- "$cur")
	[[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
}

_epdctl_files() {
	compopt -o filenames 2>/dev/null
	mapfile -t COMPREPLY < <(compgen -f -- "$cur")
}

_epdctl() {
	local program=$1 cur=$2 previous=$3 command=${COMP_WORDS[1]}
	local parameters='waveshare inky adafruit no-pwr 3wire reset-gpio= busy-gpio= dc-gpio=
		pwr-gpio= spi0-0 spi0-1 spi1-0 speed= readback rotation= flip-x flip-y vcom= gates=
		ext-sensor thermal-zone= full-lut= partial-lut= fast-lut= gray-lut= width= height=
		colors= offset= partial width-mm= height-mm='

	if ((COMP_CWORD == 1)); then
		_epdctl_words "--help --version $("$program" --help | awk '/^  [a-z]/ { print $1 }')"
		return
	fi
	[[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}

	case $previous in
	-d | --device)
		_epdctl_words "$(compgen -G '/sys/bus/spi/drivers/ssd16xx-epd/spi*' | sed 's|.*/||')"
		;;
	-r | --refresh) _epdctl_words 'auto partial full fast gray' ;;
	-s | --scale) _epdctl_words 'fit fill stretch none' ;;
	--rotate) _epdctl_words '0 90 180 270 auto' ;;
	--dither) _epdctl_words 'diffusion none' ;;
	--panel) _epdctl_words "$("$program" panels --names)" ;;
	-c | --config | --eeprom | --preview | --root) _epdctl_files ;;
	-t | --timeout) ;;
	*)
		case $command:$cur in
		*:-*) _epdctl_words "$("$program" "$command" --help 2>&1 | grep -oE ' --[a-z-]+')" ;;
		show:*) _epdctl_files ;;
		refresh:*) _epdctl_words 'full fast' ;;
		check:*) _epdctl_words 'identity supply ram break' ;;
		console:*) _epdctl_words 'on off' ;;
		set:*) _epdctl_words "$("$program" set 2>/dev/null | awk '{ print $1 "=" }')" ;;
		setup:*) _epdctl_words "auto $("$program" panels --names) $parameters" ;;
		esac
		;;
	esac
}

complete -F _epdctl epdctl
