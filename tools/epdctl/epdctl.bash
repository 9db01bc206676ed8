# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for epdctl. It runs epdctl to list the commands, options, panels and settings.

_epdctl_words() {
	mapfile -t COMPREPLY < <(compgen -W "$1" -- "$cur")
	[[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
}

_epdctl_files() {
	compopt -o filenames 2>/dev/null
	mapfile -t COMPREPLY < <(compgen -f -- "$cur")
}

_epdctl_commands() {
	"$program" --help | awk '/^  [a-z]/ { print $1 }'
}

# Sets $command, and sets $argument to the index of the command's first argument, if that comes
# before the cursor.
_epdctl_parse() {
	local at
	for ((at = 1; at < COMP_CWORD; at++)); do
		case ${COMP_WORDS[at]} in
		-d | --device | --root | --preview | --panel | -r | --refresh | -t | --timeout)
			[[ ${COMP_WORDS[++at]} != = ]] || ((at++))
			;;
		-*) ;;
		*)
			[[ ! $command ]] || { argument=$at; return; }
			command=${COMP_WORDS[at]}
			;;
		esac
	done
}

_epdctl_program() {
	if declare -F _command_offset >/dev/null; then
		_command_offset "${argument:-$COMP_CWORD}"
	elif [[ $argument ]]; then
		_epdctl_files
	else
		mapfile -t COMPREPLY < <(compgen -c -- "$cur")
	fi
}

_epdctl() {
	local program=$1 cur=$2 previous=$3 command='' argument=''
	local parameters='landscape portrait waveshare inky adafruit no-pwr no-busy 3wire reset-gpio=
		busy-gpio= dc-gpio= pwr-gpio= spi0-0 spi0-1 spi1-0 speed= readback rotation= flip-x
		flip-y vcom= gates= ext-sensor thermal-zone= full-lut= partial-lut= fast-lut= gray-lut=
		width= height= colors= offset= partial width-mm= height-mm='

	_epdctl_parse
	if [[ $command =~ ^(run|lend|batch)$ && $argument ]]; then
		_epdctl_program
		return
	fi
	[[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}

	case $previous in
	-d | --device)
		_epdctl_words "$(compgen -G '/sys/bus/spi/drivers/ssd16xx-epd/spi*' | sed 's|.*/||')"
		;;
	-r | --refresh)
		if [[ $command == run ]]; then
			_epdctl_words auto
		else
			_epdctl_words 'auto partial full fast gray'
		fi
		;;
	-s | --scale) _epdctl_words 'fit fill stretch none' ;;
	--rotate) _epdctl_words '0 90 180 270 auto' ;;
	--dither) _epdctl_words 'auto diffusion ordered none' ;;
	--align) _epdctl_words 'left center right' ;;
	--valign) _epdctl_words 'top center bottom' ;;
	--color) _epdctl_words 'black white red yellow' ;;
	--font)
		if [[ $cur == */* ]]; then
			_epdctl_files
		else
			_epdctl_words 'Sans Serif Monospace'
		fi
		;;
	--panel) _epdctl_words "$("$program" panels --names)" ;;
	-c | --config | --eeprom | --preview | --root) _epdctl_files ;;
	-t | --timeout | --at | --box | --threshold | --gamma | --size) ;;
	*)
		case $command:$cur in
		:*) _epdctl_words "--help --version help $(_epdctl_commands)" ;;
		*:-*) _epdctl_words "$("$program" "$command" --help 2>&1 | grep -oE ' --[a-z-]+')" ;;
		help:*) _epdctl_words "$(_epdctl_commands)" ;;
		show:* | screenshot:*) _epdctl_files ;;
		run:* | lend:* | batch:*) _epdctl_program ;;
		refresh:*) _epdctl_words 'full fast' ;;
		keep:*) _epdctl_words 'save load' ;;
		check:*) _epdctl_words 'identity supply ram break' ;;
		console:* | desktop:*) _epdctl_words 'on off' ;;
		set:*) _epdctl_words "$("$program" set 2>/dev/null | awk '{ print $1 "=" }')" ;;
		panels:*) _epdctl_words "$("$program" panels --names)" ;;
		setup:*) _epdctl_words "auto $("$program" panels --names) $parameters" ;;
		esac
		;;
	esac
}

complete -F _epdctl epdctl
